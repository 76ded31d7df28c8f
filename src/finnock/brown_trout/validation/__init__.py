"""Catches predicted by fits that never saw them, against the last survey and the reach's mean."""
