"""A terminal's past downloads, and what they show of how ships keep to the published times."""
