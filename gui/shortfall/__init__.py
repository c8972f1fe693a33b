"""Why ships are short, and the remedies on offer."""
