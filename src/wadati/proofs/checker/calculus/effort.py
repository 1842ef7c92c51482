"""A bound on searches that sympy might never finish."""

import inspect
import sys
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

MOST_CALLS = 1_000_000
"""A second or two of sympy. Calls are counted, so that a busy machine gets the same answer."""

_Result = TypeVar("_Result")


class _Exhausted(BaseException):
    """Not an Exception, which sympy would catch in places."""


def attempt(search: Callable[[], _Result], most_calls: int = MOST_CALLS) -> _Result | None:
    """The result of a search for a candidate, or None if it fails or runs too long."""
    left, earlier = most_calls, sys.gettrace()

    def count(frame: FrameType, *_: object) -> None:
        nonlocal left
        left -= 1
        # An exception in a generator that is being closed would be ignored, and end the count.
        if left < 0 and not frame.f_code.co_flags & inspect.CO_GENERATOR:
            raise _Exhausted

    sys.settrace(count)
    try:
        return search()
    except (_Exhausted, Exception):  # sympy has no one error for a problem that is beyond it.
        return None
    finally:
        left = sys.maxsize
        sys.settrace(earlier)
