"""The rule of thumb by ship: what a careful planner does with a spreadsheet, going forward in time.

A ship starts on arrival with the whole cranes that finish it in time, and gangs that are paid anyway finish
it sooner. It gains cranes if it falls behind, and gets none back unless it would be short. No gang is called
if one will soon be free, or the shift is nearly over, and the ship can make up for the delay. Vehicles and
yard cranes follow the work, in which discharge and load keep step.

Should that leave a ship short or bend a rule, the plan is made again, with more haste for the ships nearby.
"""

from quayplan.core.solvers.by_ship.thumb.planner import thumb_spans

__all__ = ["thumb_spans"]
