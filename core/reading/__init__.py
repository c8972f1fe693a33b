"""Schedules as terminals publish them: from a file's bytes to calls, with every doubt spelt out.

    bytes ─ formats ─▶ grids ─ columns ─▶ a table and its roles ─ rows ─▶ calls

Each stage imports only those before it, `cells` and `common`. `reading.interpret` runs the last two under the
user's choices, and `read.read_schedule` runs all three.
"""
