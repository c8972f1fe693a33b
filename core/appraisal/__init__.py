"""What a plan is worth: its review, its saving, and what a change or a rule does to it."""
