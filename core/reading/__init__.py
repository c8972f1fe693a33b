"""Schedules as terminals publish them: from a file's bytes to calls, with every doubt spelt out."""
