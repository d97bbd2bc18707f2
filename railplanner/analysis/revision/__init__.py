"""What a plan changes in the agreed one, why, and how to refuse it."""
