"""The rule of thumb by berth: a look ahead, and then each shift at the quay and in the yards."""
