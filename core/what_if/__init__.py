"""The studies that plan many times over: alternatives, and the capacity study."""
