"""Plates and pages, drawn from result tables alone."""
