"""The versions of the encoding.

Stored proofs and formulas are checked by rebuilding them, so a change to any clause needs a new version. A version only
chooses among the rules, and `Encoding.__init__` is the one place that looks at it.
"""

VERSIONS = (1,)
LATEST = VERSIONS[-1]
