"""A fitted method written out with its numbers: as Python, as LaTeX and for Excel."""
