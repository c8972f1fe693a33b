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
        }[self]


TOTALS = (Role.DISCHARGE, Role.LOAD, Role.RESTOW)
COUNTING = (*TOTALS, Role.COUNTS, Role.TOTAL, Role.YARD)
SINGLE = (Role.VESSEL, Role.VOYAGE, Role.BERTH, Role.SITE, Role.MAX_CRANES)  # a chosen column replaces others
SHOWN = (Role.VESSEL, Role.VOYAGE, Role.BERTH, Role.ARRIVAL, Role.DEPARTURE, *TOTALS)  # of a call, in lists
CLOCK_OF = {Role.ARRIVAL: Role.ARRIVAL_TIME, Role.DEPARTURE: Role.DEPARTURE_TIME}
