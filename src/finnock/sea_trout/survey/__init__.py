"""Survey rows to fish and exclusions. cleaning.py lists the steps."""
