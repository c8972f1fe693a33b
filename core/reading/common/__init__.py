"""What the stages and the user tell each other: roles of columns, choices, notes and questions."""
