"""One river's plate."""
