"""From a sheet's cells to a table's rows."""
