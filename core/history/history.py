"""Each call followed from one download to the next: what was forecast for it, and what happened."""

from __future__ import annotations

import statistics
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property

from quayplan.core.model.schedule import Call, Schedule
from quayplan.core.project.study_records import LEAD_HOURS, MEASURED, Lateness
from quayplan.core.replanning.matching import match_calls

USUAL_SLIP = 1 / 8  # as at five terminals of Busan in July 2026
ENOUGH_FORECASTS = 40  # with outcomes, for a terminal's own slip
_ENOUGH_FOR_A_LEAD = 10  # forecasts, for the lateness at one range of leads
_LATE_HOURS = 1.0  # a ship that berths no later than this counts as punctual
_MOST_SLIP = 1.0
_FOLLOWED = timedelta(days=7)  # a call that has been missing for longer is not looked for again
_HOUR = timedelta(hours=1)


@dataclass(frozen=True)
class Download:
    """The schedule at one time. A call has the same number in every download that lists it."""

    time: datetime
    calls: Mapping[int, Call]


@dataclass(frozen=True)
class Forecast:
    """A published arrival whose outcome is known."""

    lead_hours: float  # from the download to the published arrival
    delay_hours: float  # from that to the real one


@dataclass(frozen=True)
class History:
    """A terminal's downloads in order of time."""

    downloads: tuple[Download, ...] = ()

    @staticmethod
    def of(schedules: Iterable[Schedule]) -> History:
        """Those with no time are passed over, as is one that repeats the last on the same day.

        A call's number depends on earlier downloads alone.
        """
        by_time = {each.downloaded: each.calls for each in schedules if each.downloaded and each.calls}
        downloads: list[Download] = []
        last_listed: dict[int, tuple[datetime, Call]] = {}
        for time, calls in sorted(by_time.items()):
            last = downloads[-1] if downloads else None
            if last and last.time.date() == time.date() and set(last.calls.values()) == set(calls):
                continue
            download = Download(time, _numbered(calls, time, last_listed))
            downloads.append(download)
            last_listed |= {number: (time, call) for number, call in download.calls.items()}
        return History(tuple(downloads))

    def until(self, time: datetime) -> History:
        """What was known at a time."""
        return History(tuple(download for download in self.downloads if download.time <= time))

    @cached_property
    def outcomes(self) -> dict[int, Call]:
        """What really happened, by call number: the last listing of each call that had berthed by then."""
        last_listed = {
            number: (download.time, call)
            for download in self.downloads
            for number, call in download.calls.items()
        }
        return {number: call for number, (time, call) in last_listed.items() if call.arrival <= time}

    @cached_property
    def forecasts(self) -> tuple[Forecast, ...]:
        """Every listing of a ship that was still to come, and that has come since."""
        return tuple(
            Forecast(
                lead_hours=(call.arrival - download.time) / _HOUR,
                delay_hours=(self.outcomes[number].arrival - call.arrival) / _HOUR,
            )
            for download in self.downloads
            for number, call in download.calls.items()
            if call.arrival > download.time and number in self.outcomes
        )

    @property
    def has_own_slip(self) -> bool:
        """Whether enough forecasts have outcomes."""
        return len(self.forecasts) >= ENOUGH_FORECASTS

    @cached_property
    def slip_share(self) -> float:
        """The forecasts' median of delay over lead, or the usual slip while there are too few."""
        if not self.has_own_slip:
            return USUAL_SLIP
        median = statistics.median(each.delay_hours / each.lead_hours for each in self.forecasts)
        return round(min(max(median, 0.0), _MOST_SLIP), 4)

    @property
    def lateness(self) -> tuple[Lateness, ...]:
        """For the stress test: how late ships were, at each range of leads that has enough forecasts."""
        rows = []
        shortest = 0.0
        for usual, longest in zip(MEASURED, LEAD_HOURS, strict=True):
            delays = [each.delay_hours for each in self.forecasts if shortest < each.lead_hours <= longest]
            late = [delay for delay in delays if delay > _LATE_HOURS]
            if len(delays) >= _ENOUGH_FOR_A_LEAD:
                late_hours = min(statistics.fmean(late), 240) if late else 0.0
                late_percent = 100 * len(late) / len(delays)
                rows.append(Lateness(usual.ahead, len(delays), round(late_percent, 0), round(late_hours, 1)))
            shortest = longest
        return tuple(rows)


def _numbered(
    calls: tuple[Call, ...], time: datetime, last_listed: Mapping[int, tuple[datetime, Call]]
) -> dict[int, Call]:
    """A download's calls under the numbers that they had before, or else new ones.

    A ship that had been listed as sailed, and comes after that, makes a new call whatever its voyage.
    """
    followed = [number for number, (listed, _call) in last_listed.items() if time - listed <= _FOLLOWED]
    numbers = {}
    for old, new in match_calls([last_listed[number][1] for number in followed], calls).items():
        listed, before = last_listed[followed[old]]
        if not before.departure <= listed < calls[new].arrival:
            numbers[new] = followed[old]
    unused = iter(range(len(last_listed), len(last_listed) + len(calls)))
    return {numbers[new] if new in numbers else next(unused): call for new, call in enumerate(calls)}
