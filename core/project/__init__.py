"""A planner's whole piece of work, its edits and its file."""
