"""A hand-over in a few words."""

from quayplan.core.i18n import _
from quayplan.core.model.case import Case
from quayplan.core.model.rail import Handover


def route(handover: Handover) -> str:
    """As in `B1 → B2`."""
    return f"{handover.from_berth} → {handover.to_berth}"


def occasion(case: Case, handover: Handover) -> str:
    """The ship whose time for work ends or begins at that moment."""
    said = []
    for call in case.calls:
        if call.berth in (handover.from_berth, handover.to_berth) and call.containers:
            opens, closes = case.terminal.working_window(call.arrival, call.departure)
            if (call.berth, closes) == (handover.from_berth, handover.time):
                said.append(_("{vessel} is leaving").format(vessel=call.label))
            elif (call.berth, opens) == (handover.to_berth, handover.time):
                said.append(_("{vessel} is ready for work").format(vessel=call.label))
    return ", ".join(said)
