"""Tables in and out: CSV and workbooks, as people really save them."""
