"""What is asked: a target, its inputs, the oils, and the correlations that apply."""
