"""Each row's cells to its reading, or to why it has none. file_ages.py joins the parts."""
