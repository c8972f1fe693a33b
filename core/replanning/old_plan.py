"""What a re-planned sheet says of the sheet that it replaces."""

from quayplan.core import text
from quayplan.core.i18n import _
from quayplan.core.model.arrays import Ints
from quayplan.core.model.plan import Plan


def revision_mark(plan: Plan) -> str:
    """The line that tells a re-plan's sheets from earlier ones. Empty for any other plan."""
    replan = plan.case.replan
    if replan is None:
        return ""
    return _("Revision {number}, re-planned from {time}").format(
        number=replan.revision, time=text.day_and_time(replan.start)
    )


def old_counts(plan: Plan, period: int) -> Ints | None:  # (resources,)
    """A period's counts on the sheets that a re-plan replaces. None where there was no such sheet."""
    replan = plan.case.replan
    if replan is None or plan.periods[period].start >= replan.old_end:
        return None
    return plan.case.old_allocation[period].copy()
