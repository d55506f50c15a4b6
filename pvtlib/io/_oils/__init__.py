"""From a grid to a checked table of oils."""
