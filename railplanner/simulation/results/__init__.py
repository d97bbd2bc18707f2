"""What a simulation comes to: its figures, its payments and its events."""
