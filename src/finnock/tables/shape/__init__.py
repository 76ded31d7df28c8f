"""Which rows are data, and the words of the config that select and reshape them."""
