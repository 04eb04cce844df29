"""The same formulas on OR-Tools CP-SAT, as a cross-check of the SAT engine."""

from functools import partial

from fanbundle.model.drawing import Drawing
from fanbundle.model.graph import Graph
from fanbundle.model.pieces import originals, part_of
from fanbundle.model.question import Question
from fanbundle.model.result import Refutation
from fanbundle.runtime.runner import Task
from fanbundle.sat.automorphisms import search_order, symmetries
from fanbundle.sat.translation import drawing_of, instance_of
from fanbundle.search.base import Search

_MOST_THREADS = 64
"""Each holds its own copy of the model, and CP-SAT refuses over 10,000."""


class CpSat(Search):
    """One task that runs to the end, since CP-SAT cannot be resumed. It brings its own threads."""

    engine = "cpsat"

    def __init__(self, piece: Graph, question: Question, threads: int, seed: int) -> None:
        self._piece = piece
        self._question = question
        self._task = partial(solve, part_of(piece, search_order(piece)), question, threads, seed)

    def task(self, seconds: float) -> Task | None:
        return None if self.running else self._task

    def absorb(self, value: Drawing | None) -> Drawing | Refutation:
        reason = "a complete search found no drawing"
        return value or Refutation("search", reason, originals(self._piece), self._question)


def solve(graph: Graph, question: Question, threads: int = 1, seed: int = 0) -> Drawing | None:
    # The helper module is the compiled core. `cp_model` wraps it, and takes half a second to import pandas.
    from ortools.sat.python import cp_model_helper as cp

    from fanbundle_encodings.encoding import Encoding
    from fanbundle_encodings.formula import Clause

    instance = instance_of(graph, question)
    encoding = Encoding(instance, symmetries(instance))
    model = cp.CpModelProto()

    def add(clauses: list[Clause]) -> None:
        # Lemmas may bring new variables.
        model.merge_text_format("variables { domain: [0, 1] }" * (encoding.formula.variables - len(model.variables)))
        # CP-SAT counts variables from 0, and writes the negation of i as -i - 1.
        literals = ([literal - (literal > 0) for literal in clause] for clause in clauses)
        model.merge_text_format("".join(f"constraints {{ bool_or {{ literals: {each} }} }}" for each in literals))

    parameters = cp.SatParameters()
    parameters.num_workers = min(threads, _MOST_THREADS)
    parameters.random_seed = seed % 2**31
    # False INFEASIBLE answers have been traced to its symmetry handling. Linear relaxations say nothing of parity.
    parameters.symmetry_level = 0
    parameters.linearization_level = 0
    parameters.cp_model_presolve = False
    parameters.cp_model_probing_level = 0
    add(encoding.formula.clauses)
    while True:
        solver = cp.SolveWrapper()
        solver.set_parameters(parameters)
        response = solver.solve(model)  # type: ignore[no-untyped-call]
        if response.status == cp.CpSolverStatus.INFEASIBLE:
            return None
        if response.status not in (cp.CpSolverStatus.OPTIMAL, cp.CpSolverStatus.FEASIBLE):
            raise RuntimeError(f"CP-SAT stopped with the status {response.status.name}")
        values = list(response.solution)
        found = encoding.examine({index if value else -index for index, value in enumerate(values, 1)}.__contains__)
        if not isinstance(found, list):
            return drawing_of(graph, question, instance, found)
        for lemma in found:
            add(encoding.clauses_of(lemma))
        model.clear_solution_hint()
        model.solution_hint.vars.extend(range(len(values)))
        model.solution_hint.values.extend(values)
