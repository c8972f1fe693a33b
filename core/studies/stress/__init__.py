"""The simulator, which works a plan through many runs at once. docs/studies.md has its rules.

`simulator.simulate` is given a plan, a `draws.Scenario` with what goes wrong, and one of `policies`, which
says what the terminal does about it. Times are hours since the plan's first period began, and a *pace* is
in moves per productive hour. A *run* is one pass through the schedule, and is the last axis of most arrays.
"""
