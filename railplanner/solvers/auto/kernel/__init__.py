"""The compiled annealing loop, and its estimate of a move."""
