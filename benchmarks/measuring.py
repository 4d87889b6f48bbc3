"""Runs a command, and takes its time and memory."""

import os
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

HERE = Path(__file__).parent
WORK = HERE.parent / "build" / "bench"
A424CONV = [sys.executable, "-m", "a424conv"]
_SAMPLE_SECONDS = 0.25


class Measured(NamedTuple):
    seconds: float
    cpu_seconds: float
    #: Resident megabytes: the peak of the largest process, and the highest sampled sum over all of them.
    largest: float
    total: float


def busiest_airport(source: Path) -> str:
    """The airport with the most records."""
    with source.open(errors="replace") as lines:
        return Counter(line[6:10].strip() for line in lines if line[4:6] == "P ").most_common(1)[0][0]


def _resident(process: psutil.Process) -> float:
    """Pages that forked processes share count once for each, so this errs on the high side."""
    with suppress(psutil.Error):
        return sum(member.memory_info().rss for member in (process, *process.children(recursive=True))) / 1e6
    return 0


def measure(command: list[object], statuses: tuple[int, ...] = (0,)) -> Measured:
    started = time.perf_counter()
    # Compiled modules are kept, as they are in an installation.
    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    process = psutil.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, env=environment)
    totals, ended = [0.0], threading.Event()

    def sample() -> None:
        while not ended.wait(_SAMPLE_SECONDS):
            totals.append(_resident(process))

    threading.Thread(target=sample, daemon=True).start()
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - started
    ended.set()
    if os.waitstatus_to_exitcode(status) not in statuses:
        sys.exit(f"failed: {command}")
    largest = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Measured(seconds, usage.ru_utime + usage.ru_stime, largest, max(largest, *totals))
