"""Running a command, and measuring it with all of its processes."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import psutil

FANBUNDLE = [sys.executable, "-m", "fanbundle"]
OOPS_FLAGS = "", "-unsat=1 -up-sepcycles"
"""It is credited with the better of these."""


class Run(NamedTuple):
    output: str
    status: int
    seconds: float
    megabytes: float
    """The greatest sum of resident memory over the process and its children, sampled."""
    cpu_seconds: float

    def results(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.output.splitlines() if line.startswith("{")]


def measure(command: Sequence[object], patience: float = float("inf")) -> Run:
    with tempfile.TemporaryFile("w+") as output:
        started, used = time.monotonic(), _cpu_seconds_of_children()
        process = subprocess.Popen(list(map(str, command)), stdout=output, stderr=subprocess.STDOUT)
        watched, peak, sampled = psutil.Process(process.pid), 0, 0.0
        while process.poll() is None:
            if (age := time.monotonic() - started) > patience:
                process.kill()
            if age >= sampled:
                sampled = age + min(max(age / 4, 0.05), 0.25)
                with suppress(psutil.Error):
                    peak = max(peak, sum(each.memory_info().rss for each in (watched, *watched.children())))
            time.sleep(0.002)
        seconds = time.monotonic() - started
        output.seek(0)
        return Run(output.read(), process.returncode, seconds, peak / 1e6, _cpu_seconds_of_children() - used)


def _cpu_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def decide(*words: object) -> Run:
    return measure([*FANBUNDLE, "decide", *words, "--json"])


def warm_up() -> None:
    """Compile the finders, so that no measurement includes that."""
    subprocess.run([*FANBUNDLE, "compile"], check=True, stdout=subprocess.DEVNULL)


def heading(*columns: str) -> None:
    print()
    row(columns)
    row("---" for _ in columns)


def row(cells: Iterable[object]) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)
