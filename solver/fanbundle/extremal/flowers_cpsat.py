"""The densest flower by CP-SAT: much slower than dynamic programming, and independent of it."""

from collections import defaultdict
from itertools import combinations

from ortools.sat.python import cp_model

from fanbundle.extremal.flowers import Chord, Flower


def densest(flower: Flower) -> list[Chord]:
    model = cp_model.CpModel()
    drawn = {chord: model.new_bool_var("") for chord in flower.chords()}
    ways, bundles = defaultdict(list), defaultdict(list)
    for chord, literal in drawn.items():
        ways[flower.edge(chord)].append(literal)
        for port in chord:
            bundles[port].append(literal)
    for literals in ways.values():
        model.add_at_most_one(literals)
    for (a, b), (c, d) in combinations(drawn, 2):
        if a < c < b < d:
            model.add_at_most_one(drawn[a, b], drawn[c, d])
    for port, literals in bundles.items():
        if port % 3 and flower.cap:
            model.add(sum(literals) <= flower.cap)
    model.maximize(sum(drawn.values()))

    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.optimize_with_core = True
    # False bounds have been traced to its symmetry handling.
    solver.parameters.symmetry_level = 0
    if (status := solver.solve(model)) != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT stopped with the status {solver.status_name(status)}")
    return [chord for chord, literal in drawn.items() if solver.value(literal)]
