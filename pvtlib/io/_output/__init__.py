"""A user's rows written back out, with results beside them."""
