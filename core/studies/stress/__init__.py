"""The stress test's two plays of many random weeks at once: `reacting` and `fixed`."""
