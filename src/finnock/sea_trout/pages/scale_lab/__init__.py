"""The scale lab's page."""
