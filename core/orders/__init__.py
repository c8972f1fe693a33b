"""The daily order of crews: what is due, placing it, and what each shift then cost."""
