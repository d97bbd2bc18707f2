"""Projects and tables on disk."""
