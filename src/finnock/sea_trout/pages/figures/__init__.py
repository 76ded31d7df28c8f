"""The figures of the sea trout pages."""

import finnock.report.plotting  # noqa: F401
