"""The default solver: guided annealing that re-simulates only the vehicles a move touches."""
