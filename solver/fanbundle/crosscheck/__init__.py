"""The recognizers, or your own algorithm, against SAT, and SAT against CP-SAT. See docs/crosscheck.md."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import closing
from typing import Any

from fanbundle.crosscheck.comparison import Algorithm, Comparison
from fanbundle.crosscheck.reference import Reference
from fanbundle.crosscheck.report import Count, Disagreement, Report
from fanbundle.errors import InputError
from fanbundle.model.graph import Graph
from fanbundle.recognizers.classes import CLASSES
from fanbundle.runtime.pool import Pool

__all__ = ["Count", "Disagreement", "Report", "crosscheck"]

DEFAULT_MAX_N = 7
DEFAULT_SAMPLES = 10
SHRUNK_PER_CLASS = 3


def crosscheck(
    algorithm: Algorithm | None = None,
    classes: str | Iterable[str] | None = None,
    *,
    graphs: Iterable[Any] | None = None,
    max_n: int | None = None,
    samples: int = DEFAULT_SAMPLES,
    jobs: int = 1,
    seed: int = 0,
    progress: Callable[[Count], None] | None = None,
) -> Report:
    """Compare on `graphs`, on all graphs up to `max_n` vertices plus `samples` random larger members, or on both.

    `algorithm` takes a networkx graph and says whether it is in the class, with a bool, or with a `Drawing` or None.
    It is tested on "2-layer" unless `classes` says otherwise. Without it, every class's recognizer is tested.

    >>> report = crosscheck(lambda graph: True, "biconnected-2-layer", max_n=6, samples=0)
    >>> report.agreed, report.disagreements[0].answers["SAT"]
    (False, 'no')
    """
    if algorithm is not None and not callable(algorithm):
        raise InputError(f"the algorithm must be callable, not {type(algorithm).__name__}")
    names = _class_names(classes, default=list(CLASSES) if algorithm is None else ["2-layer"])
    if max_n is None and graphs is None:
        max_n = DEFAULT_MAX_N
    for option, value, least in ("max_n", 2 if max_n is None else max_n, 2), ("samples", samples, 0), ("jobs", jobs, 1):
        if type(value) is not int or value < least:
            raise InputError(f"{option} must be a whole number from {least} up, not {value!r}")
    given = [] if graphs is None else _graphs(graphs)

    report = Report([], [])
    with closing(Pool(jobs)) as pool:
        # Also for one job: in this process both solvers would trap Ctrl-C.
        references = {layout: Reference(layout, pool) for layout in {CLASSES[name].layout for name in names}}
        for name in names:
            comparison = Comparison(name, algorithm, references[CLASSES[name].layout], seed)
            for count in _counts(comparison, given, max_n, samples):
                report.counts.append(count)
                if progress:
                    progress(count)
            smallest = sorted(comparison.disputed, key=lambda graph: (graph.n, graph.m))[:SHRUNK_PER_CLASS]
            report.disagreements.extend({found.graph6: found for found in map(comparison.shrunk, smallest)}.values())
    return report


def _class_names(classes: str | Iterable[str] | None, default: list[str]) -> list[str]:
    names = default if classes is None else [classes] if isinstance(classes, str) else list(dict.fromkeys(classes))
    if not names or not set(names) <= set(CLASSES):
        raise InputError(f"classes must be among {', '.join(CLASSES)}, not {classes!r}")
    return names


def _graphs(graphs: Any) -> list[Graph]:
    if isinstance(graphs, Graph) or hasattr(graphs, "adjacency"):
        graphs = [graphs]
    given = list(map(Graph.from_networkx, graphs))
    if not given:
        raise InputError("there is no graph to cross-check")
    return given


def _counts(comparison: Comparison, given: list[Graph], max_n: int | None, samples: int) -> Iterator[Count]:
    yield from comparison.on_graphs("given", given)
    if max_n is not None:
        yield from comparison.on_all(max_n)
        yield from comparison.on_random(max_n, samples)
