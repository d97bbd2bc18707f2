"""The open project: its undo history, results, files and background work."""
