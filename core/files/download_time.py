"""The time of a download, as its file's name gives it."""

import re
from datetime import datetime

# A date from the year on, then hours and minutes, and perhaps seconds. Separators are optional.
_TIME_IN_NAME = re.compile(
    r"(?<!\d)(?P<year>20\d\d)[-_. 년]{0,2}(?P<month>\d\d)[-_. 월]{0,2}(?P<day>\d\d)[-_ T일]{0,3}"
    r"(?P<hour>\d\d)[-_.:h시]?\ ?(?P<minute>\d\d)(?:[-_.:]?\d\d)?(?!\d)"
)


def time_in_name(name: str) -> datetime | None:
    """As in `2026-07-14_1735.csv` or `berths 20260714173502.xls`. A date alone is no time.

    Nor is a range of days such as `20260714-20260721`, whose second date would pass for 20:26.
    """
    for found in _TIME_IN_NAME.finditer(name):
        if re.match(r"20\d\d([-_.]?)\d\d\1\d\d", name[found.start("hour") :]):
            continue
        try:
            return datetime.strptime("".join(found.groups()), "%Y%m%d%H%M")
        except ValueError:
            continue
    return None
