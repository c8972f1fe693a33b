"""Questions asked of plans: alternatives, risk and capacity."""
