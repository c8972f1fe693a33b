"""The downloads that are kept with a terminal, and the offer to plan for likely times."""
