"""Run fanbundle beside its peers: OOPS on 1-planarity, and a C++ annealer on dense graphs. An absent peer is skipped.

Both sides get one core for each graph, and --jobs graphs at a time. OOPS runs with each of two sets of flags, and the
ratio and the plot take its better total on each set of graphs. Exits with 1 if there is a contradiction.
"""

import argparse
import io
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from measure import OOPS_FLAGS, decide, heading, measure, row, warm_up

from fanbundle.runtime.files import write_text


class Outcome(NamedTuple):
    answer: str
    seconds: float


class Side(NamedTuple):
    outcomes: list[Outcome]
    megabytes: float

    @property
    def total(self) -> float:
        return sum(outcome.seconds for outcome in self.outcomes)

    def count(self, answer: str) -> int:
        return sum(outcome.answer == answer for outcome in self.outcomes)

    def cells(self) -> list[object]:
        counts = [self.count(answer) for answer in ("yes", "no", "unknown")]
        return [*counts, f"{self.total:.1f} s", f"{self.megabytes:.0f} MB"]


def ours(path: Path, question: str, arguments: argparse.Namespace) -> Side:
    run = decide(path, *question.split(), "--time-limit", arguments.time_limit, "--jobs", arguments.jobs)
    return Side([Outcome(line["answer"], line["seconds"]) for line in run.results()], run.megabytes)


def oops_on(code: str, more_flags: str, arguments: argparse.Namespace) -> tuple[Outcome, float]:
    with tempfile.NamedTemporaryFile("w", suffix=".g6") as graph:
        print(code, file=graph, flush=True)
        flags = f"-i={graph.name}", f"-timeout={arguments.time_limit}", "-colors=false", *more_flags.split()
        flags += (f"-{arguments.restriction}",) if arguments.restriction else ()
        run = measure([arguments.oops, *flags], patience=arguments.time_limit + 2)
    answer = "unknown"
    if re.search(r"#(1-)?planar = 1\b", run.output):
        answer = "yes"
    elif re.search(r"#non-1-planar = 1\b", run.output):
        answer = "no"
    # It is not charged for overrunning its limit.
    return Outcome(answer, min(run.seconds, arguments.time_limit)), run.megabytes


def oops(path: Path, flags: str, arguments: argparse.Namespace) -> Side:
    with ThreadPoolExecutor(arguments.jobs) as threads:
        one = partial(oops_on, more_flags=flags, arguments=arguments)
        outcomes, memory = zip(*threads.map(one, path.read_text().split()))
    return Side(list(outcomes), max(memory))


def one_planarity(sets: list[Path], arguments: argparse.Namespace) -> tuple[dict[str, dict[Path, Side]], bool]:
    heading(
        "1-planarity", "Solver", "Yes", "No", "Unknown", "Total time", "Peak memory", "Time ratio", "Contradictions"
    )
    sides: dict[str, dict[Path, Side]] = {"fanbundle": {}}
    agreed = True
    question = "--sides 1 --max-bundle 1" + (f" --{arguments.restriction}" if arguments.restriction else "")
    for path in sets:
        own = sides["fanbundle"][path] = ours(path, question, arguments)
        comparison: list[object] = ["", ""]
        if arguments.oops:
            peers = {flags: oops(path, flags, arguments) for flags in arguments.oops_flags or OOPS_FLAGS}
            peer = sides.setdefault("OOPS", {})[path] = min(peers.values(), key=lambda side: side.total)
            for flags, side in peers.items():
                row([path.stem, f"OOPS {flags}".strip(), *side.cells(), "", ""])
            verdicts = zip(own.outcomes, *(side.outcomes for side in peers.values()))
            clashes = sum({"yes", "no"} <= {outcome.answer for outcome in outcomes} for outcomes in verdicts)
            comparison = [f"{own.total / peer.total:.2f}", clashes]
            agreed &= not clashes
        row([path.stem, "fanbundle", *own.cells(), *comparison])
    return sides, agreed


def bundled(sets: list[Path], one_planar: dict[str, dict[Path, Side]], arguments: argparse.Namespace) -> None:
    heading("Set", "Model", "Yes", "No", "Unknown", "Total time", "Peak memory", "1-planar, but no yes")
    for path in sets:
        verdicts = zip(*(side[path].outcomes for side in one_planar.values()))
        drawable = [any(outcome.answer == "yes" for outcome in outcomes) for outcomes in verdicts]
        for sides in 1, 2:
            own = ours(path, f"--sides {sides}", arguments)
            lost = sum(known and outcome.answer != "yes" for known, outcome in zip(drawable, own.outcomes))
            row([path.stem, f"{sides}-sided", *own.cells(), lost])


def cactus(sides: dict[str, dict[Path, Side]], sets: list[Path], target: Path) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure

    figure = Figure(figsize=(3.4 * len(sets), 3), layout="constrained")
    for axes, path in zip(figure.subplots(1, len(sets), sharey=True, squeeze=False)[0], sets):
        for (name, side), colour, style in zip(sides.items(), ("#0072B2", "#D55E00"), ("-", "--")):
            times = sorted(outcome.seconds for outcome in side[path].outcomes if outcome.answer != "unknown")
            axes.plot(range(1, len(times) + 1), times, style, color=colour, label=name)
        axes.set(title=path.stem, xlabel="graphs decided", yscale="log", xlim=(0, len(side[path].outcomes)))
    figure.axes[0].set_ylabel("seconds for a graph")
    figure.axes[0].legend(frameon=False)
    picture = io.StringIO()
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": "cactus"}):
        figure.savefig(picture, format="svg", metadata={"Date": None})
    write_text(target, picture.getvalue())


def present(name: str, binary: Path | None) -> Path | None:
    if binary and binary.is_file() and os.access(binary, os.X_OK):
        return binary.resolve()
    print(f"{name} is absent, and skipped.")
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", type=Path, help="a folder of graph6 files, one for each set")
    parser.add_argument("--oops", type=Path, help="the OOPS binary")
    parser.add_argument("--oops-flags", action="append", help="flags to try in place of the usual two; repeatable")
    parser.add_argument("--annealer", type=Path, help="the C++ annealer's binary")
    parser.add_argument("--time-limit", type=int, default=10)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--plot", type=Path, default=Path("cactus.svg"))
    parser.add_argument("--only-1-planarity", action="store_true")
    parser.add_argument("--restriction", choices=["ic", "nic"], help="compare only this kind of 1-planarity")
    arguments = parser.parse_args()
    if not (sets := sorted(arguments.graphs.glob("*.g6"))):
        parser.error(f"{arguments.graphs} holds no .g6 file")
    arguments.oops, annealer = present("OOPS", arguments.oops), present("The C++ annealer", arguments.annealer)
    warm_up()
    sides, agreed = one_planarity(sets, arguments)
    cactus(sides, sets, arguments.plot)
    if not arguments.only_1_planarity and not arguments.restriction:
        bundled(sets, sides, arguments)
        if annealer:
            print(flush=True)
            subprocess.run([sys.executable, Path(__file__).with_name("annealer.py"), annealer], check=False)
    return not agreed


if __name__ == "__main__":
    sys.exit(main())
