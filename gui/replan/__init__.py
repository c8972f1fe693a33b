"""Updating from a newer schedule, re-planning, and generated schedules."""
