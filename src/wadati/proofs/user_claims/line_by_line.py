"""A verdict for each line of a derivation, such that one slip is blamed on one line."""

import math
import re
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby, islice
from numbers import Real
from typing import NamedTuple

from wadati.proofs.checked_lines import CheckedLine
from wadati.proofs.checker.time_limit import TIME_LIMIT_S, ProofJob, run_in_worker
from wadati.proofs.derivation import Derivation
from wadati.proofs.readers.lines import DerivationText, Given, Link
from wadati.proofs.readers.names import uses_euler_number
from wadati.proofs.readers.notation import NAME
from wadati.proofs.user_claims.chains import implied_operator
from wadati.proofs.user_claims.links import (
    Claim,
    decide_claim,
    decide_gap,
    read_claim,
    read_premises,
)

_MOST_LEMMAS = 20
"""A line is offered this many of the latest proved links. More would slow every proof."""
_MOST_SLIPS = 3
"""A failing line is compared with this many of the latest slips."""
_SECONDS_FOR_A_CAUSE = 5.0
"""The verdict is known by then, so the search for an earlier slip behind it is kept short."""
_HEADING = Derivation("line", "")
_WORST_FIRST = ("refuted", "undecided", "proved")


class _Judged(NamedTuple):
    """A link with the verdict on it."""

    link: Link
    claim: Claim
    verdict: CheckedLine


def checked_lines(script: DerivationText, time_limit_s: float) -> Iterator[CheckedLine]:
    """The verdict on each line, as soon as it is reached."""
    if not (isinstance(time_limit_s, Real) and 0 < time_limit_s <= TIME_LIMIT_S):
        run_in_worker(time_limit_s, read_premises, _HEADING, (), False)  # It refuses a bad limit.
    texts = [e.text if isinstance(e, Given) else e.statement for e in script.entries]
    checker = _LineChecker(time_limit_s, any(map(uses_euler_number, texts)))
    given: tuple[Given, ...] = ()
    links: list[tuple[Link, tuple[Given, ...]]] = []
    for entry in script.entries:
        if isinstance(entry, Given):
            given = (*(old for old in given if not entry.name or old.name != entry.name), entry)
        else:
            links.append((entry, given))
    # A premise that cannot be read would spoil every later verdict, so find it before any proof.
    readings: dict[tuple[Given, ...], list[str]] = {}
    for premises in dict.fromkeys([*(premises for _, premises in links), given]):
        read = run_in_worker(TIME_LIMIT_S, read_premises, _HEADING, premises, checker.euler_number)
        readings[premises] = read.message.splitlines()
    shown: set[str] = set()
    for _, group in groupby(links, lambda pair: pair[0].line):
        on_one_line = list(group)
        verdict = checker.line(on_one_line)
        new = [one for one in readings[on_one_line[-1][1]] if one not in shown]
        shown.update(new)
        yield _noted(verdict, *new)


@dataclass
class _LineChecker:
    time_limit_s: float
    euler_number: bool
    chain: list[_Judged] = field(default_factory=list)
    proved: list[Claim] = field(default_factory=list)
    slips: list[_Judged] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    seconds_left: float = 0

    def line(self, links: Sequence[tuple[Link, tuple[Given, ...]]]) -> CheckedLine:
        self.seconds_left = self.time_limit_s
        verdicts = []
        for link, given in links:
            if not (link.continues and self.chain and self.chain[-1].link.right == link.left):
                self.chain = []
            given += tuple(Given(link.line, text) for text in link.supposed)
            claim = Claim(link.left.text, link.operator, link.right.text, given, self.euler_number)
            judged = _Judged(link, claim, self._link(link, claim))
            self.chain.append(judged)
            self.names |= set(re.findall(NAME, link.statement))
            verdicts.append(judged.verdict)
        return _merged([link for link, _ in links], verdicts)

    def _link(self, link: Link, claim: Claim) -> CheckedLine:
        verdict = self._verdict(link, claim)
        if verdict.status == "proved":
            return self._across_gaps(link, claim, verdict)
        if past_slip := self._past_slip(link, claim, verdict):
            return past_slip
        if verdict.status == "refuted":
            verdict = _noted(verdict, self._cause(claim))
            self.slips.append(_Judged(link, claim, verdict))
        return verdict

    def _verdict(self, link: Link, claim: Claim) -> CheckedLine:
        """Read a link and decide it."""
        verdict = CheckedLine(link.line, link.statement, "undecided", label=link.label)
        error = link.left.error or link.right.error
        # This also starts a worker, so that the line's own time does not go on that.
        read = _HEADING if error else run_in_worker(TIME_LIMIT_S, read_claim, _HEADING, claim)
        if error := error or read.statement:
            return replace(verdict, message=f"Line {link.line}: {error}", is_readable=False)
        found = self._run(decide_claim, claim, self.proved[-_MOST_LEMMAS:])
        if found.status == "proved":
            self.proved.append(claim)
        verdict = replace(verdict, status=found.status, conditions=found.conditions)
        verdict = replace(verdict, counterexample=found.counterexample, message=found.message)
        readings = [*([] if self.chain else link.left.readings), *link.right.readings]
        return _noted(verdict, *readings, *read.message.splitlines())

    def _run(self, job: ProofJob, *arguments: object, most_s: float = math.inf) -> Derivation:
        """Do a job in what is left of the line's time."""
        found, start = _HEADING, time.monotonic()
        if self.seconds_left > 0:
            found = run_in_worker(min(self.seconds_left, most_s), job, _HEADING, *arguments)
            self.seconds_left -= time.monotonic() - start
        if self.seconds_left <= 0 and not found.steps:
            return replace(found, message=f"Time ran out after {self.time_limit_s:g} s.")
        return found

    def _from_earlier(self, place: int, link: Link, claim: Claim) -> Claim | None:
        """What the chain says of its member at ``place`` and this link's right member."""
        operators = [one.link.operator for one in self.chain[place:]]
        operator = implied_operator([*operators, link.operator])
        left = self.chain[place].link.left
        return claim._replace(left=left.text, operator=operator) if operator else None

    def _across_gaps(self, link: Link, claim: Claim, verdict: CheckedLine) -> CheckedLine:
        """Proved links say nothing where a member between two others is undefined."""
        conditions = verdict.conditions
        for place, earlier in reversed(list(enumerate(self.chain))):
            is_as_written = earlier.verdict.statement == earlier.link.statement
            if earlier.verdict.status != "proved" or not is_as_written:
                break
            conditions = tuple(dict.fromkeys([*earlier.verdict.conditions, *conditions]))
            if not conditions or not (pair := self._from_earlier(place, link, claim)):
                continue
            between = [one.link.right.text for one in self.chain[place:]]
            found = self._run(decide_gap, pair, self.proved[-_MOST_LEMMAS:], between, conditions)
            if found.status != "proved":
                message = (
                    f"The chain also says that {pair.statement}, even where a member between is "
                    f"undefined. {found.message}"
                )
                failed = replace(verdict, status=found.status, counterexample=found.counterexample)
                return replace(
                    failed, conditions=(), message=f"{message} {verdict.message}".strip()
                )
        return verdict

    def _open_faults(self, line: int) -> Iterator[int]:
        """The places of the faults that the chain's last member may still carry, latest first."""
        for place, (link, _, verdict) in reversed(list(enumerate(self.chain))):
            if verdict.status == "refuted" or (not verdict.is_readable and link.line < line):
                yield place
            elif link.operator != "=" or verdict.statement != link.statement:
                return  # A fault was put right here, or an inequality would hide a new one.

    def _past_slip(self, link: Link, claim: Claim, verdict: CheckedLine) -> CheckedLine | None:
        """A right line differs from a wrong one before it. So compare it with an earlier one."""
        for place in islice(self._open_faults(link.line), _MOST_SLIPS):
            slip = self.chain[place].link
            if not (pair := self._from_earlier(place, link, claim)):
                continue
            other = self._verdict(link._replace(left=slip.left, operator=pair.operator), pair)
            is_clearer = other.status == "undecided" and verdict.status == "refuted"
            if other.status == "proved" or (
                other.is_readable and (is_clearer or not verdict.is_readable)
            ):
                return _noted(
                    other, f"It is compared with what came before line {slip.line}'s fault."
                )
        return None

    def _cause(self, claim: Claim) -> str:
        """A sentence on why a false claim may not be a new slip."""
        for slip in reversed(self.slips[-_MOST_SLIPS:]):
            if slip.claim.operator != "=" or any(slip.link is one.link for one in self.chain):
                continue
            names = set(re.findall(NAME, slip.claim.left)[:1])
            kept = [
                g
                for g in claim.given
                if "=" not in g.text or not names & set(re.findall(NAME, g.text))
            ]
            given = (*kept, Given(slip.link.line, slip.claim.statement))
            supposing = claim._replace(given=given)
            if (
                self._run(decide_claim, supposing, [], most_s=_SECONDS_FOR_A_CAUSE).status
                == "proved"
            ):
                return f"It follows from line {slip.link.line}, so it may only carry on that slip."
        known = self.names | {name for one in claim.given for name in re.findall(NAME, one.text)}
        known |= set(re.findall(NAME, claim.right))
        if claim.operator == "=" and re.fullmatch(NAME, claim.left) and claim.left not in known:
            return f"Nothing defines {claim.left}. If this line does, mark it with 'let'."
        return ""


def _noted(verdict: CheckedLine, *sentences: str) -> CheckedLine:
    new = [sentence for sentence in dict.fromkeys(sentences) if sentence not in verdict.message]
    return replace(verdict, message=" ".join([verdict.message, *new]).strip())


def _merged(links: Sequence[Link], verdicts: Sequence[CheckedLine]) -> CheckedLine:
    """One verdict for a line that has several links: the worst."""
    worst = min(verdicts, key=lambda verdict: _WORST_FIRST.index(verdict.status))
    statement, messages = "", []
    for place, (link, verdict) in enumerate(zip(links, verdicts, strict=True)):
        if place and link.continues and verdict.statement == link.statement:
            statement += f" {link.operator} {link.right.text}"
        else:
            statement += "; " * bool(place) + verdict.statement
        if link.supposed and not any(other.continues for other in links[place + 1 : place + 2]):
            statement += f", if {', '.join(link.supposed)}"
        is_one_of_several = len(links) > 1 and verdict.status != "proved" and verdict.is_readable
        messages.append(
            f"{verdict.statement}: {verdict.message}" if is_one_of_several else verdict.message
        )
    conditions = [condition for verdict in verdicts for condition in verdict.conditions]
    return replace(
        worst,
        statement=statement,
        conditions=tuple(dict.fromkeys(conditions)) if worst.status == "proved" else (),
        message=" ".join(filter(None, dict.fromkeys(messages))),
        is_readable=all(verdict.is_readable for verdict in verdicts),
    )
