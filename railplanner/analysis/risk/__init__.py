"""How a plan fares in a bad year."""
