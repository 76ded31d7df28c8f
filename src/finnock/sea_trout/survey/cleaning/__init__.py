"""steps.py lists the steps in order. The other files hold them, by what they look at."""
