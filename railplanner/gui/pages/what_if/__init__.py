"""Variants of the inputs, side by side, and sweeps of the spares, the bays and the cap."""
