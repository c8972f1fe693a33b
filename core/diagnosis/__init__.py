"""Why ships cannot be finished, and what would finish them."""
