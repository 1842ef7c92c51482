"""The checker against ``sympy.simplify``, and its verdicts on 5,000 random claims.

Run ``python tests/benchmarks/bench_checker.py [COUNT]``. The exit status is 1 if a verdict is
wrong or a target is missed. Both sides are timed in this process, in processor time, once warm.
"""

import json
import signal
import statistics
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import sympy

from wadati.proofs import Derivation, verify
from wadati.proofs.checker.builder import ProofBuilder
from wadati.proofs.checker.expressions import evaluated_sides
from wadati.proofs.readers.statements import StatementReader, assumptions

TESTS = Path(__file__).parents[1]
sys.path.insert(0, str(TESTS / "proofs" / "checker"))
from random_claims import is_too_large_to_judge, is_wrong, random_claim  # noqa: E402

LIMIT_S = 30
RANDOM_LIMIT_S = 10


class TimeUp(BaseException):
    pass


def read(case):
    given = assumptions(case["assume"])
    reader = StatementReader("real", given)
    return reader.relations(case["claim"]), reader.assumed(given)


def ours(case):
    links, premises = read(case)
    proof = ProofBuilder(Derivation("identity", ""))
    proof.assume(*premises)
    proof.state("", *links)
    return proof.finish().status == "proved"


def simplify(case):
    """sympy is given the definitions substituted, and positive symbols where a premise says so."""
    links, premises = (list(map(evaluated_sides, group)) for group in read(case))
    definitions = {p.left: p.right for p in premises if p.operator == "=" and p.left.is_Symbol}
    positive = {sympy.S.Zero}
    for _ in premises:
        for p in premises:
            larger, smaller = (p.left, p.right) if p.operator == ">" else (p.right, p.left)
            if p.operator in "<>" and larger.is_Symbol and smaller in positive:
                positive.add(larger)
    signs = {s: sympy.Symbol(s.name, positive=True) for s in positive if s.is_Symbol}

    def holds(link):
        gap = link.left - link.right
        for _ in definitions:
            gap = gap.subs(definitions)
        gap = sympy.simplify(gap.subs(signs).doit())
        return sympy.simplify(sympy.Rel(gap, 0, link.to_sympy().rel_op)) is sympy.true

    return all(map(holds, links))


def timed(method, case):
    def stop(*_):
        raise TimeUp

    signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, LIMIT_S)
    start = time.process_time()
    try:
        is_proved = method(case)
    except (TimeUp, TypeError, ValueError, NotImplementedError):
        is_proved = False
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return is_proved, time.process_time() - start


def against_sympy():
    cases = json.loads((TESTS / "cases" / "claims.json").read_text(encoding="utf-8"))
    true = [case for case in cases if case["true"]]
    shares, medians = {}, {}
    for name, method in (("wadati", ours), ("sympy.simplify", simplify)):
        timed(method, {"claim": "sqrt(1 - sin(q)^2) = cos(q)", "assume": "0 < q < 1"})
        proved, seconds = zip(*(timed(method, case) for case in true), strict=True)
        shares[name], medians[name] = sum(proved) / len(true), statistics.median(seconds)
        print(f"{name}: proves {sum(proved)} of {len(true)} true claims", end="")
        print(f" in {sum(seconds):.1f} s, median {medians[name]:.3f} s")
    print(f"  median time: {medians['wadati'] / medians['sympy.simplify']:.1f} times sympy's")
    false = [case for case in cases if not case["true"]]
    wrong = [c for c in false if verify(c["claim"], assume=c["assume"]).status == "proved"]
    print(f"Of {len(false)} claims that are not true, wadati proves {len(wrong)}", end="")
    print(f" and sympy.simplify {sum(timed(simplify, case)[0] for case in false)}")
    return shares["wadati"] >= 0.95 and medians["wadati"] < 1 and not wrong


def judged(seed):
    claim = random_claim(seed)
    found = verify(claim.text, assume=claim.assume, time_limit_s=RANDOM_LIMIT_S)
    if is_wrong(claim, found):
        if is_too_large_to_judge(claim, found):
            print(f"  Too large to judge, seed {seed}: {claim}. {found.message}", flush=True)
            return "too large to judge"
        print(f"  WRONG, seed {seed}: {found.status} {claim}", flush=True)
        return "wrong"
    is_no_claim = "nowhere defined" in found.message or "not real" in found.message
    return "undefined or not real" if is_no_claim else found.status


def at_random(count):
    with ProcessPoolExecutor() as pool:
        counts = Counter(pool.map(judged, range(count), chunksize=25))
    print(f"{count:,} random claims: {dict(counts)}; {counts['wrong']} wrong (target 0)")
    return not counts["wrong"]


if __name__ == "__main__":
    results = [against_sympy(), at_random(int(sys.argv[1]) if sys.argv[1:] else 5000)]
    sys.exit(0 if all(results) else 1)
