"""The phases of a search, which `search.py` puts in order."""
