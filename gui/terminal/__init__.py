"""The terminal editor and the drawn map."""
