"""A time limit that always holds: sympy runs in another process, which can be killed.

Signals reach only the main thread, and a thread cannot be stopped. ``multiprocessing`` would run
the user's script again. So a worker is a plain interpreter, kept for the next call.
"""

import atexit
import faulthandler
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from numbers import Real
from typing import IO, Any

from wadati.errors import InputError, WadatiError
from wadati.proofs.checker.builder import ProofBuilder, StepError
from wadati.proofs.derivation import Derivation

TIME_LIMIT_S = 30.0
"""The default for a user's own claim."""
MOST_WORKERS = 4
"""Each worker holds its own copy of sympy, so no more than this are kept."""
_START_S = 120
"""A worker starts in a second or two. Even on a loaded machine, one that takes this long failed."""
_GRACE_S = 10
"""A worker that nobody has killed ends itself this long after its time limit."""
_LONGEST_S = 1e6
"""Timeouts overflow on some systems if they are much longer."""
_MOST_BYTES = 4 << 30
"""A runaway expansion stops here, before it exhausts the machine's memory."""

ProofJob = Callable[..., object]
"""A function of a ProofBuilder and any further arguments. Workers import it by its name."""


def _send(stream: IO[bytes], message: bytes) -> None:
    """A message is pickled again as bytes, so one that cannot be loaded leaves the pipe usable."""
    pickle.dump(message, stream)
    stream.flush()


def run_job(job: ProofJob, proof: ProofBuilder, *arguments: object) -> Derivation:
    """Do a job in this process. Whatever stops sympy leaves the claim undecided."""
    try:
        job(proof, *arguments)
    except InputError:
        raise
    except Exception as error:
        cause = f"{type(error).__name__}: {' '.join(str(error).split()):.200}"
        message = str(error) if isinstance(error, StepError) else f"The work stopped at {cause}"
        return replace(proof.derivation, status="undecided", message=message, counterexample=None)
    return proof.finish()


def serve() -> None:
    """Answer requests until the caller goes away."""
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr

    def reply(kind: str, value: object) -> None:
        _send(answers, pickle.dumps((kind, value)))

    with suppress(ImportError, OSError, ValueError):  # Not every system has such a limit.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    reply("ready", None)
    while True:
        request = pickle.load(requests)
        try:
            job, heading, arguments, limit = pickle.loads(request)
        except Exception as error:
            reply("error", _pickling_error(error))
            continue
        # Should the caller die, this watchdog ends the work even inside one long multiplication.
        faulthandler.dump_traceback_later(limit + _GRACE_S, exit=True)
        try:
            proof = ProofBuilder(heading, lambda derivation: reply("progress", derivation))
            reply("done", run_job(job, proof, *arguments))
        except InputError as error:
            reply("error", error)
        faulthandler.cancel_dump_traceback_later()


def _pickling_error(error: Exception) -> InputError:
    return InputError(
        f"The expression cannot be passed to the process that proves it ({error}). Build it from "
        "sympy's own functions, or define your class in a module that can be imported."
    )


class _Worker:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.answers: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        # A fixed hash seed makes sympy choose the same forms on every run.
        settings = {"PYTHONPATH": os.pathsep.join(filter(None, sys.path)), "PYTHONHASHSEED": "0"}
        settings["OPENBLAS_NUM_THREADS"] = "1"
        self.process: Any = subprocess.Popen(
            [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | settings,
        )
        self.ready = False
        threading.Thread(target=self._read_answers, daemon=True).start()

    def _read_answers(self) -> None:
        with self.process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.answers.put(pickle.load(stream))
        self.answers.put(None)

    def receive(self, deadline: float) -> tuple[str, Any]:
        """The next answer's kind and value: ready, progress, done, error, timeout or died."""
        try:
            answer = self.answers.get(timeout=max(deadline - time.monotonic(), 0))
        except queue.Empty:
            return "timeout", None
        return ("died", None) if answer is None else pickle.loads(answer)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()


_idle: list[_Worker] = []


def _get_worker() -> _Worker:
    with suppress(IndexError):
        while worker := _idle.pop():
            if worker.owner == os.getpid():
                if worker.process.poll() is None:
                    return worker
                worker.stop()
    return _Worker()


@atexit.register
def _stop_idle_workers() -> None:
    while _idle:
        if (worker := _idle.pop()).owner == os.getpid():
            worker.stop()


def run_in_worker(
    time_limit_s: float, job: ProofJob, heading: Derivation, *given: object
) -> Derivation:
    """Run ``job(proof, *given)``. When time runs out, what was done so far comes back."""
    if not isinstance(time_limit_s, Real) or not 0 < float(time_limit_s) <= _LONGEST_S:
        raise InputError(
            f"The time limit is {time_limit_s!r}, but must be a number of seconds above 0 and at "
            f"most {_LONGEST_S:,.0f}."
        )
    limit = float(time_limit_s)
    try:
        request = pickle.dumps((job, heading, given, limit))
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError) as error:
        raise _pickling_error(error) from None
    worker, derivation, kind = _get_worker(), heading, "progress"
    try:
        if not worker.ready and worker.receive(time.monotonic() + _START_S)[0] != "ready":
            raise WadatiError(
                f"The process for proofs did not start. Check that {sys.executable} can import "
                "wadati.proofs."
            )
        worker.ready, deadline = True, time.monotonic() + limit
        _send(worker.process.stdin, request)
        while kind == "progress":
            kind, value = worker.receive(deadline)
            derivation = derivation if value is None else value
    finally:
        if kind in ("done", "error") and len(_idle) < MOST_WORKERS:
            _idle.append(worker)
        else:
            worker.stop()
    if isinstance(derivation, InputError):
        raise derivation
    if kind == "done":
        return derivation
    if derivation.counterexample is not None:
        return replace(derivation, status="refuted")
    why = "The process for proofs died." if kind == "died" else f"Time ran out after {limit:g} s."
    return replace(derivation, message=f"{why} {derivation.message}".strip())
