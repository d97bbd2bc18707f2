"""Runs, variants and solvers side by side."""
