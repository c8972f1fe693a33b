"""Which times a plan rests on, and a slip in a planner's words."""

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.case import Case


def times_label(case: Case) -> str:
    """Two words for a headline."""
    return _("likely times") if case.rests_on_likely_times else _("published times")


def times_note(case: Case) -> str:
    """A sentence for the sheets, the order and the summary. Empty at a terminal that lets nothing slip."""
    share = case.terminal.ordering.slip_share
    downloaded = case.schedule.downloaded
    if not share:
        return ""
    if downloaded is None:
        return _("Planned for the published times, since the time of the download is not known.")
    return _("Planned for likely times: {slip} later than published for each day after {time}.").format(
        slip=daily_slip(share), time=text.day_and_time(downloaded)
    )


def daily_slip(share: float) -> str:
    """By how much a ship slips for each day ahead, as in `3 hours` or `30 minutes`."""
    minutes = share * 24 * 60
    if minutes < 87.5:
        return _("{minutes} minutes").format(minutes=max(5, 5 * round(minutes / 5)))
    return _("{hours:g} hours").format(hours=round(minutes / 30) / 2)
