"""The formula of each operation, written once over terms.

A formula does no arithmetic itself: it builds terms, which are then evaluated in floats, in arrays,
exactly, or in a web page. So it never branches on a value, and uses ``where`` and ``fail_if``.
"""
