"""Tables and forms that the terminal and schedule editors share."""
