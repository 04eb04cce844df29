"""Streams of small graphs and start-up, as whole processes: beside OOPS, and beside an earlier release.

Each process is held to one core, except where jobs are compared. It needs nauty. An absent rival is skipped. Exits with
1 if a rival gives other answers.
"""

import argparse
import os
import re
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path

from measure import FANBUNDLE, OOPS_FLAGS, Run, heading, measure, row, warm_up
from peers import present

ONE_PLANAR = "--sides 1 --max-bundle 1"
FIRST = "-c 9 8:18"
CUBIC = "-c -d3 -D3 16"
BIPARTITE = "-c -b 11 10:22"
BESIDE_THE_RELEASE = (
    ("-c 8", "--sides 1 --layout outer"),
    ("-c 8", "--sides 2 --layout outer"),
    (CUBIC, "--sides 1 --layout outer"),
    (CUBIC, ONE_PLANAR),
    ("-c -b 10", "--sides 1 --layout 2-layer"),
    ("-c -b 10", "--sides 2 --layout 2-layer"),
    (BIPARTITE, "--sides 1"),
)
IN_PYTHON = """
import sys, fanbundle
results = fanbundle.decide_many(fanbundle.read(sys.argv[1]), sides=1, max_bundle=1, jobs=1)
print(sum(result.answer == "yes" for result in results))
"""
ALL_CORES = sorted(os.sched_getaffinity(0))
PARTS = "oops", "release", "start", "python", "million", "sets"


@contextmanager
def cores(count: int) -> Iterator[None]:
    before = os.sched_getaffinity(0)
    os.sched_setaffinity(0, ALL_CORES[-count:])
    try:
        yield
    finally:
        os.sched_setaffinity(0, before)


class Benchmark:
    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        self.arguments, self.folder = arguments, folder
        self.oops_binary, old = present("OOPS", arguments.oops), present("The earlier release", arguments.release)
        self.old = [old] if old else None
        self.agreed = True

    def sample(self, name: str, lines: Sequence[str]) -> Path:
        """Evenly spaced, since nauty begins with the sparse graphs."""
        path = self.folder / f"{name}.g6"
        path.write_text("".join(f"{line}\n" for line in lines[:: round(1 / self.arguments.fraction)]))
        return path

    def geng(self, words: str) -> Path:
        if (path := self.folder / f"geng {words}.g6").exists():
            return path
        return self.sample(path.stem, subprocess.check_output(["nauty-geng", "-q", *words.split()], text=True).split())

    def seconds(self, run: Run) -> float:
        return run.cpu_seconds if self.arguments.cpu else run.seconds

    def compared(self, run: Run, other: Run) -> list[str]:
        ours, theirs = self.seconds(run), self.seconds(other)
        return [f"{ours:.2f} s", f"{theirs:.2f} s", f"{ours / theirs:.3f}"]

    def same(self, ours: object, theirs: object) -> str:
        self.agreed &= ours == theirs
        return "yes" if ours == theirs else "NO"

    def oops(self) -> None:
        if not self.oops_binary:
            return
        heading("1-planarity of geng", "Graphs", "fanbundle", "OOPS", "Ratio", "Its better flags", "As many yeses")
        for words in FIRST, CUBIC, BIPARTITE:
            path = self.geng(words)
            ours = decide(FANBUNDLE, path, ONE_PLANAR)
            runs: dict[str, Run] = {}
            for flags in OOPS_FLAGS:
                # A run that is cut off is the worse one anyway.
                patience = 1.5 * min((run.seconds for run in runs.values()), default=float("inf"))
                run = measure([self.oops_binary, f"-i={path}", "-colors=false", *flags.split()], patience)
                runs |= {flags: run} if run.status == 0 else {}
            flags = min(runs, key=lambda flags: self.seconds(runs[flags]))
            counts = dict(re.findall(r"#((?:1-)?planar) = ([\d,]+)", runs[flags].output))
            same = self.same(ours.output.count(": yes ("), sum(int(n.replace(",", "")) for n in counts.values()))
            row([words, length(path), *self.compared(ours, runs[flags]), flags or "default", same])

    def release(self) -> None:
        if not self.old:
            return
        heading("geng", "Question, --only yes", "Graphs", "Now", "Release", "Ratio", "Same output")
        for words, question in BESIDE_THE_RELEASE:
            path = self.geng(words)
            ours, old = (decide(command, path, f"{question} --only yes") for command in (FANBUNDLE, self.old))
            row([words, question, length(path), *self.compared(ours, old), self.same(ours.output, old.output)])

    def start(self) -> None:
        if not self.old:
            return
        heading("Median of 9 seeds", "Now", "Release", "Ratio")
        pairs = [
            [self.seconds(decide(command, "K3,14", f"--sides 1 --seed {seed}")) for command in (FANBUNDLE, self.old)]
            for seed in range(9)
        ]
        ours, old = map(statistics.median, zip(*pairs))
        row(["K3,14 --sides 1", f"{ours:.2f} s", f"{old:.2f} s", f"{ours / old:.2f}"])

    def python(self) -> None:
        heading("1-planarity of geng", "decide_many", "Command line", "Ratio", "As many yeses")
        path = self.geng(FIRST)
        many, command = measure([sys.executable, "-c", IN_PYTHON, path]), decide(FANBUNDLE, path, ONE_PLANAR)
        row([FIRST, *self.compared(many, command), self.same(int(many.output), command.output.count(": yes ("))])

    def million(self) -> None:
        heading("Graphs: the first stream, again and again", "Jobs", "Time", "Peak memory", "Speed-up")
        lines = self.geng(FIRST).read_text().split()
        for count, all_jobs in (100_000, [1]), (1_000_000, [1, 2]):
            path, times = self.sample("many", list(islice(cycle(lines), count))), []
            for jobs in all_jobs:
                with cores(jobs):
                    run = decide(FANBUNDLE, path, f"{ONE_PLANAR} --jobs {jobs}")
                times.append(run.seconds)
                row(
                    [
                        length(path),
                        jobs,
                        f"{run.seconds:.1f} s",
                        f"{run.megabytes:.0f} MB",
                        f"{times[0] / times[-1]:.2f}",
                    ]
                )

    def sets(self) -> None:
        if not self.old or not self.arguments.graphs:
            return
        heading("1-planarity", "Graphs", "Now", "Release", "Ratio", "Unknown now", "Unknown then", "No contradiction")
        for source in sorted(self.arguments.graphs.glob("*.g6")):
            path = self.sample(source.stem, source.read_text().split())
            flags = f"{ONE_PLANAR} --json --time-limit {self.arguments.time_limit}"
            runs = [decide(command, path, flags) for command in (FANBUNDLE, self.old)]
            answers = [[line["answer"] for line in run.results()] for run in runs]
            same = self.same(sum({*pair} == {"yes", "no"} for pair in zip(*answers)), 0)
            row([source.stem, length(path), *self.compared(*runs), *(each.count("unknown") for each in answers), same])


def decide(command: Sequence[object], graphs: object, flags: str) -> Run:
    run = measure([*command, "decide", graphs, "--jobs", 1, *flags.split()])
    if run.status not in (0, 3):
        sys.exit(run.output[-1000:])
    return run


def length(path: Path) -> str:
    return f"{len(path.read_text().split()):,}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--oops", type=Path, help="the OOPS binary")
    parser.add_argument("--release", type=Path, help="the fanbundle command of an earlier release")
    parser.add_argument("--graphs", type=Path, help="a folder of graph6 files with harder graphs")
    parser.add_argument("--time-limit", type=float, default=10, help="for each of those (default: 10)")
    parser.add_argument("--fraction", type=float, default=1, help="of each stream, such as 0.1 (default: 1)")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--cpu", action="store_true", help="compare CPU seconds, for a busy machine")
    arguments = parser.parse_args()
    if not 0 < arguments.fraction <= 1:
        parser.error("the fraction must be above 0, and at most 1")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(arguments, Path(folder))
        warm_up()
        if benchmark.old:
            decide(benchmark.old, "K9", "--engine anneal")
        for part in arguments.only:
            with cores(1):
                getattr(benchmark, part)()
    return not benchmark.agreed


if __name__ == "__main__":
    sys.exit(main())
