"""Bytes to grids of cells: encodings, text files and workbooks."""
