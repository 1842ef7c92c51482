"""Gather the commands, and turn errors into messages and an exit status."""

import gc
import io
import os
import pkgutil
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from wadati.cli import commands
from wadati.cli.output import warn
from wadati.errors import InputError, InputWarning, WadatiError


def _version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"wadati {version('wadati')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """The geometry of earthquake location: Wadati's circles and Honma's conformal maps.

    Exit status: 0 done, 1 nothing could be solved or a proof failed, 2 bad input.
    """


def _build(arguments: Sequence[str]) -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    # Load only the command that was asked for, so that it starts at once.
    for name in [name for name in names if name in arguments[:1]] or names:
        app.command(name)(import_module(f"{commands.__name__}.{name}").command)
    return app


def run() -> None:
    """The entry point of a process that does nothing else."""
    # Rows and modules are many small objects that live on, and sweeping them often is wasted.
    gc.set_threshold(100_000)
    sys.exit(main())


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = sys.argv[1:] if arguments is None else arguments
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.encoding.lower() != "utf-8":
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            _build(arguments)(args=list(arguments), prog_name="wadati")
    except SystemExit as stop:
        return int(stop.code or 0)
    except WadatiError as error:
        warn(str(error), prefix="error")
        return 2 if isinstance(error, InputError) else 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
