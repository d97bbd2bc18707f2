"""The pages of an open project, and its dialogs."""
