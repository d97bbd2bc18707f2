"""Tables in and out: CSV and workbooks, as people really save them.

`sources` gives raw cells, `structure` finds the header and the rows of data, `parse` types each
cell, and `merge` makes the project. calamine reads a workbook's values, and each format's module
adds what it drops: formats, formulas without a result, and hidden rows. `mapping` knows no Qt, so
that the commands use it too.
"""
