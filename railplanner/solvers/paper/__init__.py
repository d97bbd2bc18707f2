"""The six solvers of Rudek's paper."""
