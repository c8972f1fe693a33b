"""The Today view: the day's news, the re-plan and the order, in one place."""
