"""The grayling page, drawn from result tables alone."""
