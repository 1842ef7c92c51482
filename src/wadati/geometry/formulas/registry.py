"""The operations by name. Each has rules, of which the first that takes the arguments is used."""

import inspect
import pkgutil
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from importlib import import_module
from typing import Any, Literal, NamedTuple, TypeVar, get_args, get_type_hints

from wadati.errors import InputError
from wadati.geometry.formulas.failures import Failure, gathering_failures
from wadati.geometry.formulas.forms import Form
from wadati.geometry.formulas.terms import Term

_Function = TypeVar("_Function", bound=Callable[..., Any])
RuleKind = Literal["formula", "numerical", "on sketch"]


class NotApplicable(Exception):
    """Raised by a rule that does not cover its arguments after all. The next rule is tried."""


@dataclass(frozen=True)
class Setting:
    """An argument that is plain data: text, finite numbers, and nested tuples of them."""

    value: Any
    noun = "a setting"


@dataclass(frozen=True)
class Rule:
    """One way to carry out an operation. The annotations of its function say what it takes.

    A formula takes forms and terms, and gives one. If the operation has several solutions,
    ``branches`` counts them and the formula's keyword ``branch`` picks one. A numerical rule takes
    shapes and numbers, and gives a shape, or a list of them if it has ``branches``. A rule on a
    sketch takes the recording and the step's arguments as they were recorded.
    """

    function: Callable[..., Any]
    kind: RuleKind
    branches: int | Callable[..., int] | None

    @cached_property
    def parameters(self) -> list[inspect.Parameter]:
        hints = get_type_hints(self.function)
        listed = inspect.signature(self.function).parameters.values()
        return [p.replace(annotation=hints[p.name]) for p in listed if p.kind != p.KEYWORD_ONLY]

    def takes(self, arguments: Sequence[object]) -> bool:
        kinds = [parameter.annotation for parameter in self.parameters]
        if self.parameters[-1].kind == inspect.Parameter.VAR_POSITIONAL:
            kinds += kinds[-1:] * (len(arguments) - len(kinds))
        return len(kinds) == len(arguments) and all(map(isinstance, arguments, kinds))

    def usage(self) -> str:
        """What it takes, in words."""

        def noun(kind: Any) -> str:
            if choices := get_args(kind):
                return " or ".join(dict.fromkeys(map(noun, choices)))
            name = kind.__name__.replace("HalfLine", "half-line").lower()
            return getattr(kind, "noun", None) or f"{'an' if name[0] in 'aeiou' else 'a'} {name}"

        more = ", ..." * (self.parameters[-1].kind == inspect.Parameter.VAR_POSITIONAL)
        return f"({', '.join(noun(p.annotation) for p in self.parameters)}{more})"


_RULES: dict[str, list[Rule]] = defaultdict(list)
_MEMBERS: set[str] = set()


def rule(
    name: str | None = None,
    *,
    kind: RuleKind = "formula",
    branches: int | Callable[..., int] | None = None,
    member: bool = False,
) -> Callable[[_Function], _Function]:
    """Make a function a rule of an operation, which by default has the function's name.

    Stored sketches hold the name and the branch, so neither may change. With ``member``, a sketch's
    item has the operation as a method, or as a property if it takes nothing but the item.
    """

    def register(function: _Function) -> _Function:
        _RULES[name or function.__name__].append(Rule(function, kind, branches))
        if member:
            _MEMBERS.add(name or function.__name__)
        return function

    return register


@cache
def _load_formulas() -> None:
    """Load the rules, when the first is needed: those beside this file, and the numerical ones."""
    import_module("wadati.geometry.vocabulary")
    for module in pkgutil.iter_modules(import_module(__package__).__path__):
        import_module(f"{__package__}.{module.name}")


def operation_names() -> list[str]:
    _load_formulas()
    return sorted(_RULES)


def member_names() -> set[str]:
    _load_formulas()
    return _MEMBERS


def rules_of(name: str, kind: RuleKind | None = None) -> list[Rule]:
    _load_formulas()
    if name not in _RULES:
        raise InputError(f"There is no operation {name!r}.")
    return [one for one in _RULES[name] if kind in (None, one.kind)]


def has_many_solutions(name: str) -> bool:
    return any(one.branches is not None for one in rules_of(name))


def wrong_arguments(name: str, given: str) -> InputError:
    usages = dict.fromkeys(one.usage() for one in rules_of(name) if one.kind != "on sketch")
    return InputError(f"{name} takes {' or '.join(usages)}, not ({given}).")


class Written(NamedTuple):
    """What a formula gives for one branch."""

    form: Form | Term
    failures: tuple[Failure, ...]


def write_formula(
    name: str, arguments: Sequence[object], branch: int | None = None
) -> list[Written] | None:
    """Each branch of an operation on forms, or only the given one. None if it has no formula."""
    for candidate in rules_of(name, "formula"):
        if not candidate.takes(arguments):
            continue
        try:
            count = candidate.branches
            with gathering_failures():  # The formula itself states them again.
                count = count(*arguments) if callable(count) else count
            wanted = [b for b in range(1 if count is None else count) if branch in (None, b)]
            if count and not wanted:  # The formula may yet leave the case to another rule.
                _write(candidate, arguments, 0)
            return [_write(candidate, arguments, one) for one in wanted]
        except NotApplicable:
            continue
    return None


def _write(formula: Rule, arguments: Sequence[object], branch: int) -> Written:
    with gathering_failures() as failures:
        choice = {} if formula.branches is None else {"branch": branch}
        form = formula.function(*arguments, **choice)
    return Written(form, tuple(failures))
