"""What an import asks about: whatever it does not understand, or finds hard to believe."""
