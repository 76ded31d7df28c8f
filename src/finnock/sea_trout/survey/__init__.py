"""Survey files to a table, and its rows to fish and exclusions."""
