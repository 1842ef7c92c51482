"""Refuse an option that takes one value and is given two, where typer would keep the last."""

from copy import copy
from typing import Any

from typer.core import TyperCommand, TyperOption

from wadati.errors import InputError


class NoRepeatsCommand(TyperCommand):
    """A command that drops no value. Only an option that is declared as a list may have several."""

    # The context's class is click's in older versions of typer, and private in newer ones.
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        words = list(args)  # Parsing uses up the list that it is given.
        rest = super().parse_args(ctx, args)
        options = [one for one in self.params if isinstance(one, TyperOption) and not one.multiple]
        parser = self.make_parser(ctx)
        for option in options:
            collecting = copy(option)
            collecting.multiple = True
            collecting.add_to_parser(parser, ctx)
        given, _, _ = parser.parse_args(words)
        for option in options:
            first, *others = given.get(option.name or "") or [None]
            for other in others:
                # Values are compared as the command gets them, so 8 and 8.0 agree.
                if option.process_value(ctx, other) != option.process_value(ctx, first):
                    raise _repeated(option, first, other)
        return rest


def _repeated(option: TyperOption, first: object, second: object) -> InputError:
    name = option.opts[0]
    if option.secondary_opts:
        return InputError(f"{name} and {option.secondary_opts[0]} contradict each other. Keep one.")
    return InputError(
        f"{name} is given more than once, as '{first}' and as '{second}', but takes one value. "
        "Keep one, or run the command for each."
    )
