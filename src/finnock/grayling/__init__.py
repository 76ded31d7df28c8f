"""Grayling: a five-day Leslie model driven by water temperature and discharge."""
