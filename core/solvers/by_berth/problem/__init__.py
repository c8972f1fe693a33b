"""An instance as the model by berth needs it: arrays by period, slot and call."""
