"""One look for all branches: figure style, page shell, tables and the front page."""
