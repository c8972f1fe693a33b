"""Questions asked of plans: alternatives, risk, re-planning and capacity."""
