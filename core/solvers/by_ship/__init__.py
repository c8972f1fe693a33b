"""Planning by ship: whole cranes for each ship over time, and the crews that these need."""
