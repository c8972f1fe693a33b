"""The working rules as arrays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.bends import load_ahead, steady_steps
from quayplan.core.model.case import Case


@dataclass(frozen=True, eq=False)
class Rules:
    """One entry of each array for every inequality that can be bent."""

    # Steady work: a call's moves in `later` ≤ `factor` × its moves in `earlier`.
    step_call: Ints
    earlier: Ints
    later: Ints
    factor: Floats
    # Discharge leads: `weights` · a call's moves up to the end of `lead_period` ≤ `allowance`.
    lead_call: Ints
    lead_period: Ints
    weights: Floats  # (leads, yards)
    allowance: Floats

    @staticmethod
    def of(case: Case, calls: Ints) -> Rules:
        """The inequalities of those calls that have work to do and time for it."""
        steps = [(call, *step) for call in calls.tolist() for step in steady_steps(case, call)]
        leads = [
            (call, period, lead[1], *lead[0])
            for call in calls.tolist()
            if (lead := load_ahead(case, call))
            for period in case.window_hours(case.calls[call])
        ]
        step = np.array(steps, dtype=np.float64).reshape(len(steps), 4)
        ahead = np.array(leads, dtype=np.float64).reshape(len(leads), 3 + len(case.terminal.yards))
        step_call, earlier, later = step[:, :3].T.astype(np.int64)
        lead_call, lead_period = ahead[:, :2].T.astype(np.int64)
        return Rules(step_call, earlier, later, step[:, 3], lead_call, lead_period, ahead[:, 3:], ahead[:, 2])

    @property
    def calls(self) -> Ints:  # (bends,)
        """The call of each inequality: the steps, then the leads."""
        return np.concatenate((self.step_call, self.lead_call))

    @property
    def periods(self) -> Ints:  # (bends,)
        """The period in which each would be bent."""
        return np.concatenate((self.later, self.lead_period))

    def for_one_yard(self) -> Rules:
        """With the yards merged, discharge and load cannot be told apart."""
        steps = self.step_call, self.earlier, self.later, self.factor
        return Rules(
            *steps, self.lead_call[:0], self.lead_period[:0], self.weights[:0, :1], self.allowance[:0]
        )
