"""The default solver: simulated annealing on a quick estimate, confirmed by the exact rules."""
