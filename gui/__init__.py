"""The window: views over a `Document`, with no planning logic."""
