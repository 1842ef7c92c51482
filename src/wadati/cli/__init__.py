"""The ``wadati`` command."""

from wadati.cli.app import main

__all__ = ["main"]
