"""The brown trout pages, drawn from result tables alone."""

import finnock.report.plotting  # noqa: F401
