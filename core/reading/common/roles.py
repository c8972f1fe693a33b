"""What a column can stand for."""

from enum import StrEnum

from quayplan.core.i18n import _


class Role(StrEnum):
    VESSEL = "vessel"
    VOYAGE = "voyage"
    BERTH = "berth"
    ARRIVAL = "arrival"
    ARRIVAL_TIME = "arrival_time"  # the time of day, beside a column of dates
    DEPARTURE = "departure"
    DEPARTURE_TIME = "departure_time"
    DISCHARGE = "discharge"
    LOAD = "load"
    RESTOW = "restow"
    COUNTS = "counts"  # several in one cell
    TOTAL = "total"  # discharge and load as one number
    YARD = "yard"
    MAX_CRANES = "max_cranes"
    SITE = "site"
    STATUS = "status"
    SERVICE = "service"
    LENGTH = "length"
    POSITION = "position"  # along the quay, in metres or bollards: one end of the ship, or both
    SHIP_TYPE = "ship_type"
    WORK_START = "work_start"
    WORK_END = "work_end"  # also the departure, in a row that has none
    ASSUMED = "assumed"  # which of a call's figures are guesses, in the files that Quayplan writes

    @property
    def label(self) -> str:
        return {
            "vessel": _("Vessel"),
            "voyage": _("Voyage"),
            "berth": _("Berth"),
            "arrival": _("Arrival"),
            "arrival_time": _("Arrival, time of day"),
            "departure": _("Departure"),
            "departure_time": _("Departure, time of day"),
            "discharge": _("Discharge"),
            "load": _("Load"),
            "restow": _("Restow"),
            "counts": _("Several counts"),
            "total": _("Total moves"),
            "yard": _("Count for a yard"),
            "max_cranes": _("Max cranes"),
            "site": _("Site"),
            "status": _("Status"),
            "service": _("Service"),
            "length": _("Length (m)"),
            "position": _("Metre marks"),
            "ship_type": _("Ship type"),
            "work_start": _("Work start"),
            "work_end": _("Work end"),
            "assumed": _("Assumed"),
        }[self]


Roles = tuple[Role | None, ...]  # one for each column

TOTALS = (Role.DISCHARGE, Role.LOAD, Role.RESTOW)
COUNTING = (*TOTALS, Role.COUNTS, Role.TOTAL, Role.YARD)
STAY_ENDS = (Role.DEPARTURE, Role.DEPARTURE_TIME, Role.WORK_END)
WORK_TIMES = (Role.WORK_START, Role.WORK_END)
DETAILS = (Role.SERVICE, Role.LENGTH, Role.POSITION, Role.SHIP_TYPE, *WORK_TIMES, Role.ASSUMED)  # optional
# A column that is chosen for one of these replaces the others.
SINGLE = (Role.VESSEL, Role.VOYAGE, Role.BERTH, Role.SITE, Role.MAX_CRANES, Role.SERVICE, Role.LENGTH)
SHOWN = (Role.VESSEL, Role.VOYAGE, Role.BERTH, Role.ARRIVAL, Role.DEPARTURE, *TOTALS)  # of a call, in lists
CLOCK_OF = {Role.ARRIVAL: Role.ARRIVAL_TIME, Role.DEPARTURE: Role.DEPARTURE_TIME}
