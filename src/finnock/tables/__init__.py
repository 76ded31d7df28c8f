"""Users' files in, checked data frames out; and result tables on disk."""

from finnock.tables.reader import read_table
from finnock.tables.results import read_result, write_result
from finnock.tables.schema import Column, Schema
from finnock.tables.table import Table

__all__ = ["Column", "Schema", "Table", "read_result", "read_table", "write_result"]
