"""Which named crane each gang mans. docs/cranes.md has the method."""
