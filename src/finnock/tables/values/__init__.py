"""Cells to values: blanks, numbers and dates."""
