"""The brown trout pages, drawn from result tables alone."""
