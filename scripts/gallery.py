"""Make docs/gallery. Each picture is the one of least layout energy among the drawings found from several seeds."""

import argparse
from pathlib import Path

import networkx as nx

from fanbundle.finders import find
from fanbundle.model.graph import Graph
from fanbundle.model.question import Question
from fanbundle.render import svg
from fanbundle.render.picture import Picture, compose
from fanbundle.runtime.files import write_text

ROME_VERTICES = 40


def complete(n: int) -> nx.Graph:
    return nx.complete_graph(range(1, n + 1))


def complete_bipartite(few: int, many: int) -> nx.Graph:
    return nx.complete_bipartite_graph("abcdefgh"[:few], range(1, many + 1))


def best_picture(graph: nx.Graph, question: Question, seeds: int) -> Picture:
    drawings = (next(filter(None, find(Graph.from_networkx(graph), question, seed))) for seed in range(seeds))
    return min(map(compose, drawings), key=lambda picture: picture.energy)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "rome", nargs="?", type=Path, help=f"Rome graphs as graph6: the first on {ROME_VERTICES} vertices is drawn"
    )
    parser.add_argument("--seeds", type=int, default=12)
    parser.add_argument("--folder", type=Path, default=Path(__file__).parents[1] / "docs" / "gallery")
    arguments = parser.parse_args()
    subjects = {
        "k9": (complete(9), Question(2)),
        "k4-14": (complete_bipartite(4, 14), Question(2)),
        "k3-14": (complete_bipartite(3, 14), Question(1)),
        "k6-outer": (complete(6), Question(2, "outer")),
        "k2-3-two-layer": (complete_bipartite(2, 3), Question(1, "2-layer")),
    }
    if arguments.rome:
        graphs = map(nx.from_graph6_bytes, arguments.rome.read_bytes().split())
        rome = next((graph for graph in graphs if len(graph) == ROME_VERTICES), None)
        if rome is None:
            parser.error(f"{arguments.rome} has no graph on {ROME_VERTICES} vertices")
        subjects["rome"] = rome, Question(1)
    arguments.folder.mkdir(parents=True, exist_ok=True)
    for name, (graph, question) in subjects.items():
        picture = best_picture(graph, question, arguments.seeds)
        write_text(arguments.folder / f"{name}.svg", svg.write(picture))
        print(f"{name}: {picture.plane.drawing!r}, energy {picture.energy:.1f}", flush=True)


if __name__ == "__main__":
    main()
