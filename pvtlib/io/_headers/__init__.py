"""Where a table lies in a grid, and which quantity and unit each header names."""
