"""Bringing a schedule in: the preview, and the mending of rows that could not be used."""
