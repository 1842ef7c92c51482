"""How a function that is given a sketch's item comes to record a step in place of computing."""

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

_Function = TypeVar("_Function", bound=Callable[..., Any])


class Recordable:
    """Base of a sketch's items, which stand for shapes and numbers."""

    def _record(self, operation: str, arguments: tuple[object, ...]) -> Any:
        """Add a step to this item's sketch, and give its item, or a sequence of them."""
        raise NotImplementedError


def item_among(arguments: Iterable[object]) -> Recordable | None:
    """The first item, looking also into tuples and lists such as ``(x, 0)``."""
    for argument in arguments:
        if isinstance(argument, Recordable):
            return argument
        if isinstance(argument, tuple | list) and (item := item_among(argument)) is not None:
            return item
    return None


def arguments_in_order(function: Callable[..., Any], *args: object, **kwargs: object) -> list[Any]:
    """A call's arguments as if all were positional, with their defaults."""
    bound = inspect.signature(function).bind(*args, **kwargs)
    bound.apply_defaults()
    return [*bound.args, *bound.kwargs.values()]


def recorded_as(operation: str) -> Callable[[_Function], _Function]:
    """Let a function or method with arithmetic of its own record this operation for items."""

    def decorate(function: _Function) -> _Function:
        @wraps(function)
        def call(*args: object, **kwargs: object) -> Any:
            if (item := item_among((*args, *kwargs.values()))) is None:
                return function(*args, **kwargs)
            given = arguments_in_order(function, *args, **kwargs)
            return item._record(operation, tuple(a for a in given if not isinstance(a, type)))

        return cast("_Function", call)

    return decorate
