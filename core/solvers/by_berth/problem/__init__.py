"""An instance as the model by berth needs it: cut into slots, with its rules and hand-overs as arrays."""
