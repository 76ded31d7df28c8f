"""The stock page, and each river's status for other pages to show."""
