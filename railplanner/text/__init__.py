"""The product's words and formats, in the user's language."""
