"""Which sheet is which table, and which column is which: guessed, chosen, and saved."""
