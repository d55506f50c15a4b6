"""Recording NumPy code as a graph of operations, for exports and for written equations."""
