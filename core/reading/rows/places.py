"""Matching the file's berths and yards to the terminal's."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from quayplan.core.i18n import N_
from quayplan.core.model.names import natural_key, numbered_yard, yard_kind
from quayplan.core.model.terminal import Berth, Terminal, Yard
from quayplan.core.reading.common.choices import Choices, Match
from quayplan.core.reading.common.notes import Notes
from quayplan.core.reading.rows.berth_names import bare_berth

_BERTH_WORDS = re.compile(r"(?i)berth|\bno\b|선석|번|泊位|号|號|バース|\b(?:berço|poste|sitio|atraque|cầu)\b")
_YARD_WORDS = re.compile(r"(?i)yard|장치장")


def _berth_key(name: str) -> object:
    return natural_key(_BERTH_WORDS.sub(" ", bare_berth(name)))


def _yard_key(name: str) -> object:
    return numbered_yard(name) or natural_key(_YARD_WORDS.sub(" ", name))


def same_name(a: str, b: str) -> bool:
    """Whether two spellings mean one berth, or one yard."""
    return _berth_key(a) == _berth_key(b) or _yard_key(a) == _yard_key(b)


def _only_one(name: str, names: Iterable[str], key: Callable[[str], object]) -> str | None:
    alike = [other for other in names if key(other) == key(name)]
    return alike[0] if len(alike) == 1 else None


class Places:
    """With no terminal, every name is taken as it comes."""

    def __init__(
        self, terminal: Terminal | None, choices: Choices, yards: Sequence[str], notes: Notes
    ) -> None:
        self.terminal, self._choices, self._notes = terminal, choices, notes
        self._known_berths = terminal.berth_names if terminal else ()
        self._known_yards = terminal.yard_names if terminal else ()
        self._spellings: dict[object, str] = {}  # the first spelling of each berth that the terminal lacks
        self._by_text: dict[str, Match] = {}
        self._met: set[str] = set()
        self._yards = {name: self._match_yard(name, yards) for name in yards}

    def is_berth(self, text: str) -> bool:
        """Whether the terminal has a berth of exactly this name."""
        return text in self._known_berths

    def berth(self, text: str, *, met: bool = True) -> Match:
        """Without `met`, asking does not put the berth among `berths`."""
        if text not in self._by_text:
            self._by_text[text] = self._match_berth(text)
        if met:
            self._met.add(text)
        return self._by_text[text]

    def yard(self, name: str) -> str | None:
        """The terminal's yard for one of the file's, or `None`."""
        return self._yards[name]

    @property
    def berths(self) -> tuple[Match, ...]:
        """Those that were met so far."""
        met = {self._by_text[text] for text in self._met}
        return tuple(sorted(met, key=lambda match: (natural_key(match.name), match.name)))

    @property
    def yards(self) -> tuple[Match, ...]:
        """Where each of the file's yards goes."""
        return tuple(Match(name, target) for name, target in self._yards.items())

    def extended(self, terminal: Terminal, berths: Iterable[str], yards: Iterable[str]) -> Terminal:
        """The terminal with those of these berths and yards that it lacks."""
        new_berths = sorted(
            set(berths) - set(terminal.berth_names), key=lambda name: (natural_key(name), name)
        )
        new_yards = [name for name in dict.fromkeys(yards) if name not in terminal.yard_names]
        if new_berths:
            self._notes.doubt(N_("Berths added to the terminal: {names}."), names=", ".join(new_berths))
        if new_yards:
            self._notes.doubt(N_("Yards added to the terminal: {names}."), names=", ".join(new_yards))
        return replace(
            terminal,
            berths=terminal.berths + tuple(map(Berth, new_berths)),
            yards=terminal.yards + tuple(Yard(name, yard_kind(name)) for name in new_yards),
        )

    def _match_berth(self, text: str) -> Match:
        known = self._known_berths
        name = text if text in known else bare_berth(text)
        if name not in known:
            name = self._spellings.setdefault(_berth_key(name), name)
        if chosen := self._chosen(name, self._choices.berths, known, _berth_key):
            if chosen.target not in (None, name):
                self._notes.tell(
                    N_("Berth “{name}” is taken as “{target}”."), name=name, target=chosen.target
                )
            return chosen
        if not known and name[:-1].strip(" -")[-1:].isdigit() and name[-1] in "PS":
            other = name[:-1] + {"P": "S", "S": "P"}[name[-1]]
            if other in self._spellings.values():
                self._notes.doubt(
                    N_("“{name}” and “{other}” are taken as two berths. If they are one, map them."),
                    name=name,
                    other=other,
                )
        return Match(
            name, (name if name in known else _only_one(name, known, _berth_key)) or self._unknown(name)
        )

    def _match_yard(self, name: str, all_names: Sequence[str]) -> str | None:
        known = self._known_yards
        chosen = self._chosen(name, self._choices.yards, known, _yard_key)
        if chosen is None and (same := name if name in known else _only_one(name, known, _yard_key)):
            return same
        target = chosen.target if chosen else self._by_position(name, all_names) or self._unknown(name)
        if target not in (None, name):
            self._notes.tell(N_("Yard “{name}” is taken as “{target}”."), name=name, target=target)
        return target

    def _by_position(self, name: str, all_names: Sequence[str]) -> str | None:
        """`In2` is the second import yard of a terminal that calls its yards something else."""
        numbered = numbered_yard(name)
        if numbered is None or self.terminal is None:
            return None
        kind, number = numbered
        alike = [yard.name for yard in self.terminal.yards if yard.kind is kind]
        if any(numbered_yard(yard) or yard in all_names for yard in alike):
            return None
        return alike[number - 1] if 0 < number <= len(alike) else None

    def _chosen(
        self, name: str, matches: Sequence[Match], known: Sequence[str], key: Callable[[str], object]
    ) -> Match | None:
        """A remembered choice of a place that the terminal no longer has counts for nothing."""
        by_name = {match.name: match.target for match in matches}
        spelt = name if name in by_name or name in known else _only_one(name, by_name, key)
        if spelt not in by_name:
            return None
        target = name if by_name[spelt] == spelt else by_name[spelt]
        return Match(name, target) if self.terminal is None or target in (None, name, *known) else None

    def _unknown(self, name: str) -> str | None:
        return name if self.terminal is None or self._choices.add_unknown else None
