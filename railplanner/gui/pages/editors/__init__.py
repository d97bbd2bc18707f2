"""Editing the project's tables and settings."""
