"""Tables, written as CSV files and workbooks."""
