"""Comparing plans: sensitivity, trade-offs, re-planning and benchmarks."""
