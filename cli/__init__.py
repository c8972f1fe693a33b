"""The entry point: subcommands over core, or the window."""
