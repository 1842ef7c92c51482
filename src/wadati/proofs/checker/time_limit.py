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
from wadati.proofs.checker.builder import Stuck, Work
from wadati.proofs.derivation import Derivation

_START_S = 120
_GRACE_S = 10
_LONGEST_S = 1e6
_MOST_IDLE = 4
_MOST_BYTES = 4 << 30

Job = Callable[..., object]


def _send(stream: IO[bytes], message: bytes) -> None:
    pickle.dump(message, stream)
    stream.flush()


def attempt(job: Job, work: Work, *arguments: Any) -> Derivation:
    """Do a job in this process. Whatever stops sympy leaves the claim undecided."""
    try:
        job(work, *arguments)
    except InputError:
        raise
    except Exception as error:
        told = f"The work stopped at {type(error).__name__}: {' '.join(str(error).split()):.200}"
        message = str(error) if isinstance(error, Stuck) else told
        return replace(work.sheet, status="undecided", message=message, counterexample=None)
    return work.finish()


def serve() -> None:
    """Answer requests until the caller goes away."""
    requests, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr

    def say(kind: str, value: Any) -> None:
        _send(answers, pickle.dumps((kind, value)))

    with suppress(ImportError, OSError, ValueError):  # Not every system has such a limit.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))
    say("ready", None)
    while True:
        request = pickle.load(requests)
        try:
            job, blank, arguments, limit = pickle.loads(request)
        except Exception as error:
            say("error", _not_portable(error))
            continue
        # Should the caller die, this watchdog ends the work even inside one long multiplication.
        faulthandler.dump_traceback_later(limit + _GRACE_S, exit=True)
        try:
            work = Work(blank, lambda sheet: say("progress", sheet))
            say("done", attempt(job, work, *arguments))
        except InputError as error:
            say("error", error)
        faulthandler.cancel_dump_traceback_later()


def _not_portable(error: Exception) -> InputError:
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
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        with self.process.stdout as stream, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self.answers.put(pickle.load(stream))
        self.answers.put(None)

    def hear(self, deadline: float) -> tuple[str, Any]:
        try:
            answer = self.answers.get(timeout=max(deadline - time.monotonic(), 0))
        except queue.Empty:
            return "late", None
        return ("lost", None) if answer is None else pickle.loads(answer)

    def stop(self) -> None:
        self.process.kill()
        self.process.wait()
        with suppress(OSError):
            self.process.stdin.close()


_idle: list[_Worker] = []


def _take() -> _Worker:
    with suppress(IndexError):
        while worker := _idle.pop():
            if worker.owner == os.getpid():
                if worker.process.poll() is None:
                    return worker
                worker.stop()
    return _Worker()


@atexit.register
def _dismiss() -> None:
    while _idle:
        if (worker := _idle.pop()).owner == os.getpid():
            worker.stop()


def within(time_limit_s: float, job: Job, blank: Derivation, *arguments: Any) -> Derivation:
    """Run ``job(work, *arguments)``. When time runs out, what was done so far comes back."""
    if not isinstance(time_limit_s, Real) or not 0 < float(time_limit_s) <= _LONGEST_S:
        raise InputError(
            f"The time limit is {time_limit_s!r}, but must be a number of seconds above 0 and at "
            f"most {_LONGEST_S:,.0f}."
        )
    limit = float(time_limit_s)
    try:
        request = pickle.dumps((job, blank, arguments, limit))
    except (pickle.PicklingError, AttributeError, TypeError, RecursionError) as error:
        raise _not_portable(error) from None
    worker, sheet, kind = _take(), blank, "progress"
    try:
        if not worker.ready and worker.hear(time.monotonic() + _START_S)[0] != "ready":
            raise WadatiError(
                f"The process for proofs did not start. Check that {sys.executable} can import "
                "wadati.proofs."
            )
        worker.ready, deadline = True, time.monotonic() + limit
        _send(worker.process.stdin, request)
        while kind == "progress":
            kind, value = worker.hear(deadline)
            sheet = sheet if value is None else value
    finally:
        if kind in ("done", "error") and len(_idle) < _MOST_IDLE:
            _idle.append(worker)
        else:
            worker.stop()
    if isinstance(sheet, InputError):
        raise sheet
    if kind == "done":
        return sheet
    if sheet.counterexample is not None:
        return replace(sheet, status="refuted")
    reason = (
        f"Time ran out after {limit:g} s." if kind == "late" else "The process for proofs died."
    )
    return replace(sheet, message=f"{reason} {sheet.message}".strip())
