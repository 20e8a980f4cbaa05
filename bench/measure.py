"""What the benchmarks share: finding takebe, timing a command, and printing a table."""

import ctypes
import os
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TAKEBE = os.environ.get("TAKEBE", str(ROOT / "target" / "release" / "takebe"))
PR_SET_CHILD_SUBREAPER = 36


@dataclass(frozen=True)
class Run:
    """One command's cost. CPU time counts the children that it waited for."""

    status: int
    wall: float
    cpu: float
    largest_process_bytes: int
    stdout: str
    stderr: str


def run(command: Sequence[str | Path], seconds: float | None = None, stdin: str = "") -> Run:
    """Run a command in its own process group, which is killed after `seconds`."""
    with (
        tempfile.TemporaryFile("w+") as given,
        tempfile.TemporaryFile("w+", errors="replace") as out,
        tempfile.TemporaryFile("w+", errors="replace") as err,
    ):
        given.write(stdin)
        given.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(command, stdin=given, stdout=out, stderr=err, process_group=0)

        def kill() -> None:
            with suppress(ProcessLookupError):
                os.killpg(child.pid, signal.SIGKILL)

        timer = threading.Timer(seconds or threading.TIMEOUT_MAX, kill)
        timer.daemon = True
        timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
            wall = time.perf_counter() - start
        finally:
            timer.cancel()
            kill()
        child.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        cpu = usage.ru_utime + usage.ru_stime
        return Run(child.returncode, wall, cpu, 1024 * usage.ru_maxrss, out.read(), err.read())


def with_peak(command: Sequence[str | Path]) -> list[str | Path]:
    """The command under GNU time. A child of this process would count its parent's memory as its own."""
    return ["time", "--format", "%M", *command]


def reported_peak(result: Run) -> int | None:
    """The largest process of a command `with_peak`, unless it was stopped."""
    last = result.stderr.strip().rpartition("\n")[2]
    return 1024 * int(last) if last.isdigit() else None


def succeed(command: Sequence[str | Path], seconds: float | None = None, stdin: str = "") -> Run:
    """Run a command that must not fail."""
    result = run(command, seconds, stdin)
    if result.status != 0:
        raise SystemExit(f"{' '.join(map(str, command))} ended with {result.status}:\n{result.stderr}")
    return result


def fastest_in_turns(runs: Sequence[Callable[[], Run]], rounds: int) -> list[Run]:
    """The fastest result of each, when they take turns for so many rounds."""
    results = [[one() for one in runs] for _ in range(rounds)]
    return [min(column, key=lambda result: result.wall) for column in zip(*results, strict=True)]


def descendants(process: int) -> dict[int, float]:
    """The processes below one, each with its CPU seconds and those of the children that it reaped."""
    found: dict[int, float] = {}
    with suppress(OSError):
        for children in Path(f"/proc/{process}/task").glob("*/children"):
            for child in map(int, children.read_text().split()):
                fields = Path(f"/proc/{child}/stat").read_text().rpartition(")")[2].split()
                found[child] = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
                found |= descendants(child)
    return found


def run_limited(command: list[str], stdin: str, seconds: float, may_fail: bool = False) -> tuple[str, float]:
    """A command's output, and the CPU time of all its processes, even those left behind.

    The output is dropped if the command is late, or if it fails and may not.
    """
    # Orphans become our children, so that their time is counted: QEPCAD leaves a Singular behind.
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    with tempfile.TemporaryFile("w+") as given, tempfile.TemporaryFile("w+", errors="replace") as out:
        given.write(stdin)
        given.seek(0)
        child = subprocess.Popen(command, stdin=given, stdout=out, stderr=subprocess.DEVNULL)
        used, is_late, start = 0.0, False, time.monotonic()
        with suppress(ChildProcessError):
            while True:
                ended, status, usage = os.wait4(-1, os.WNOHANG)
                if ended:
                    used += usage.ru_utime + usage.ru_stime
                    child.returncode = status if ended == child.pid else child.returncode
                    continue
                time.sleep(0.02)
                running = descendants(os.getpid())
                is_late |= used + sum(running.values()) > seconds or time.monotonic() > start + 20 * seconds
                for process in running if is_late or child.returncode is not None else ():
                    with suppress(ProcessLookupError):
                        os.kill(process, signal.SIGKILL)
        out.seek(0)
        return "" if is_late or (child.returncode and not may_fail) else out.read(), used


def table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    """Print a Markdown table."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
