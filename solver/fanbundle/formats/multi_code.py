"""multi_code, as minibaum, snarkhunter and the House of Graphs write it."""

from functools import partial

from fanbundle.formats import planar_code

read = partial(planar_code.read, format="multi_code")
