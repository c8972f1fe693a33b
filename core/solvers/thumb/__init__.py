"""The steps of the rule of thumb: a look ahead, and then each shift at the quay and in the yards."""
