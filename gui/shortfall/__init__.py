"""A plan's problems, with the remedies on offer."""
