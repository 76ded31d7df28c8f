"""A study: its config and check, its provenance, seeds and size limits."""
