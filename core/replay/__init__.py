"""The replay: a terminal's past days ordered again in several ways, and worked as the ships really came."""
