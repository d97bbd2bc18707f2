"""Bringing in a planner's own files."""
