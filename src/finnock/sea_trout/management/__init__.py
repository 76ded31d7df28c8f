"""What managers ask next: intervals, fishing rules, assumptions, sample checks, projections."""
