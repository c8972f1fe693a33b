"""The one way to make a plan, which the window, the commands, the studies and the API share."""
