"""Notes for the user, kept out of standard output."""

import sys

ANALYSIS_NOT_USED = (
    "A curve takes its Pb from the correlations, and not from the gas analysis. To use that Pb, "
    "put what `pvtlib predict --property pb` gives in a Pb column."
)


def tell(*lines: object) -> None:
    for line in filter(None, lines):
        print(line, file=sys.stderr)
