"""From a fluid file and its grids to a laboratory report."""
