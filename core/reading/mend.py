"""Turning a left-out row into a call, from the texts that the user has corrected."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.model.schedule import Call, LeftOutRow
from quayplan.core.model.terminal import Terminal
from quayplan.core.reading.cells.values import parse_count, parse_moment
from quayplan.core.reading.common.roles import SHOWN, TOTALS, Role
from quayplan.core.reading.rows.counts import totals_of

T = TypeVar("T")
FIELDS = (*SHOWN, Role.MAX_CRANES)


class FieldError(InputError):
    """Says which text is wrong: a role's, or a yard's by its name."""

    def __init__(self, field: Role | str, reason: object) -> None:
        super().__init__(f"{field.label if isinstance(field, Role) else field}: {reason}")
        self.field = field


@dataclass(frozen=True)
class Draft:
    """A call as text."""

    fields: dict[Role, str]
    yards: dict[str, str]

    @classmethod
    def of(cls, row: LeftOutRow) -> "Draft":
        fields: dict[Role, str] = {}
        yards: dict[str, str] = {}
        for name, text in row.cells:
            if name in FIELDS and name not in fields:  # fields come first, so a yard may be called `load`
                fields[Role(name)] = text
            else:
                yards[name] = text
        return cls({role: fields.get(role, "") for role in FIELDS}, yards)

    def call(self, terminal: Terminal) -> Call:
        """Raises `InputError`, as a `FieldError` where one text is to blame."""
        texts = {role: text.strip() for role, text in self.fields.items()}
        if not texts[Role.VESSEL] and not texts[Role.VOYAGE]:
            raise FieldError(Role.VESSEL, _("This must be filled in."))
        for role in (Role.ARRIVAL, Role.DEPARTURE):
            if not texts[role]:
                raise FieldError(role, _("This must be filled in."))
        arrival, departure = (
            _parsed(role, texts[role], parse_moment) for role in (Role.ARRIVAL, Role.DEPARTURE)
        )
        if departure <= arrival:
            raise FieldError(Role.DEPARTURE, _("The departure must be after the arrival."))
        discharge, load, restow = (_parsed(role, texts[role], parse_count) for role in TOTALS)
        counts = (
            (name, _parsed(name, text, parse_count)) for name, text in self.yards.items() if text.strip()
        )
        yards = tuple((name, count) for name, count in counts if count or name in terminal.yard_names)
        if yards and not discharge + load + restow:
            discharge, load = totals_of(yards, terminal)
        limit = texts[Role.MAX_CRANES]
        return Call(
            texts[Role.VESSEL],
            texts[Role.BERTH],
            arrival,
            departure,
            discharge,
            load,
            restow,
            texts[Role.VOYAGE],
            yards or None,
            _parsed(Role.MAX_CRANES, limit, parse_count) if limit else None,
        )


def _parsed(field: Role | str, text: str, parse: Callable[[str], T]) -> T:
    try:
        return parse(text)
    except InputError as error:
        raise FieldError(field, error) from None
