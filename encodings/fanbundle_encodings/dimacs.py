"""Formulas as DIMACS text."""

from collections.abc import Iterator, Sequence

from fanbundle_encodings.formula import Formula


def dimacs_lines(formula: Formula, comments: Sequence[str] = ()) -> Iterator[str]:
    for comment in comments:
        yield f"c {comment}\n"
    yield f"p cnf {formula.variables} {len(formula.clauses)}\n"
    for clause in formula.clauses:
        yield " ".join(map(str, (*clause, "0\n")))
