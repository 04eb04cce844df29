"""Time whole commands beside an earlier release. Exits with 1 if an answer differs, or a row is 10% slower."""

import argparse
import json
import random
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from decisions import DATA, ONE_PLANAR, TWO_PLANAR, planted, saved
from measure import FANBUNDLE, heading, measure, row

Case = tuple[str, str]
"""What is shown, and what is run."""


def everyday(folder: Path) -> Iterator[Case]:
    for words in "K4", "K9", "K4,14", "K3,14 --sides 1", "K7 --sides 1 --engine cpsat", f"K4,5 {ONE_PLANAR}":
        yield f"decide {words}", f"decide {words} --json"
    for words in "K6 --sides 1 --layout outer --engine sat", f"K8 {TWO_PLANAR}", "K4,7 --sides 1", "K10":
        yield f"decide {words}", f"decide {words} --json"
    path = saved(planted(1000, 20, 1, random.Random(1)), folder / "planted.s6")
    yield f"decide (planted, 1,000 vertices) {ONE_PLANAR}", f"decide {path} {ONE_PLANAR} --json"
    for words in "edges 8 --sides 1", "edges 9 --layout outer", "edges 11 --goal 51":
        yield f"extremal {words}", f"extremal {words} --json"
    (chain := folder / "chain.s6").write_text(measure([*FANBUNDLE, "generate", "k23-chain", 50_000]).output)
    yield "recognize 2-layer (50,000 vertices)", f"recognize 2-layer {chain}"
    (lily := folder / "lily.json").write_text(measure([*FANBUNDLE, "generate", "water-lily", 100, "--json"]).output)
    yield "draw (water lily, 100 vertices)", f"draw {lily} -o {folder / 'lily.svg'}"


def one_core_each(path: Path, lines: slice, folder: Path) -> Iterator[Case]:
    for number, line in enumerate(path.read_text().splitlines()[lines]):
        name, text = line.split("\t") if path.suffix == ".tsv" else (json.loads(line)["name"], line)
        (single := folder / f"{path.stem}-{number}").write_text(text + "\n")
        yield f"decide ({name}) --jobs 1", f"decide {single} --jobs 1 --json"


PARTS = {
    "everyday": everyday,
    "free": lambda folder: one_core_each(DATA / "free.tsv", slice(1, 5), folder),
    "fixed": lambda folder: one_core_each(DATA / "fixed.jsonl", slice(5), folder),
}


def compare(cases: Iterator[Case], release: Path, repeats: int) -> bool:
    heading("`fanbundle`", "Answer", "Release", "Now", "Ratio")
    ratios, passed = [], True
    for shown, words in cases:
        turns = [[measure([*program, *words.split()]) for program in ([release], FANBUNDLE)] for _ in range(repeats)]
        old, new = (statistics.median(run.seconds for run in runs) for runs in zip(*turns))
        runs = [run for turn in turns for run in turn]
        answers = {str(found.get("answer", found.get("lower"))) for run in runs for found in run.results()}
        ratios.append(new / old)
        passed &= len(answers) <= 1 and ratios[-1] <= 1.1 and not any(run.status for run in runs)
        row([f"`{shown}`", ", ".join(sorted(answers)), f"{old:.2f} s", f"{new:.2f} s", f"{ratios[-1]:.2f}"])
    row(["Geometric mean", "", "", "", f"{statistics.geometric_mean(ratios):.2f}"])
    return passed


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the `fanbundle` command of the earlier release")
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    parser.add_argument("--repeats", type=int, default=3)
    arguments = parser.parse_args()
    for program in [arguments.release], FANBUNDLE:  # so that no measurement includes compiling
        measure([*program, "extremal", "edges", 10, "--goal", 44, "--engine", "anneal"])
        measure([*program, "decide", "K9", "--engine", "anneal"])
    with tempfile.TemporaryDirectory() as scratch:
        parts = [PARTS[part](Path(scratch)) for part in arguments.parts]
        passed = [compare(cases, arguments.release, arguments.repeats) for cases in parts]
    return not all(passed)


if __name__ == "__main__":
    sys.exit(main())
