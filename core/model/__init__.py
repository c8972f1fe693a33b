"""What a planner talks about: terminal, schedule, periods, allocation and plan."""
