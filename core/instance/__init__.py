"""A case compiled once into arrays and named limits, which all but the checker read."""
