"""Errors whose text is meant for the planner."""


class QuayplanError(Exception):
    """Something the user can act on. The text is translated and complete."""


class InputError(QuayplanError, ValueError):
    """A file, a field or an argument cannot be used."""


class WriteError(QuayplanError):
    """A file could not be written. Any older file of that name is untouched."""


class FileChangedError(WriteError):
    """A file was not written, because somebody else has saved it since it was read."""
