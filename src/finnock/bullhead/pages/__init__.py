"""The bullhead page, drawn from result tables alone."""
