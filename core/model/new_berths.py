"""A berth that a schedule names and the terminal lacks: it joins the quay, or it is another terminal's."""

from dataclasses import replace

from quayplan.core.model.names import natural_key
from quayplan.core.model.terminal import Berth, Terminal


def limits_reach(terminal: Terminal) -> bool:
    """Whether the user has said where some crane's reach ends. Otherwise every crane goes anywhere."""
    return any(crane.first_berth or crane.last_berth for crane in terminal.quay_cranes)


def place_of(terminal: Terminal, name: str) -> int:
    """How many berths lie before a new one. Numbered berths keep their order, and any other goes last."""
    keys = [natural_key(known) for known in terminal.berth_names]
    key = natural_key(name)
    patterns = {tuple(word for _is_word, _number, word in each) for each in (*keys, key)}
    if len(patterns) == 1 and keys == sorted(keys):
        return sum(known <= key for known in keys)
    if len(patterns) == 1 and keys == sorted(keys, reverse=True):
        return sum(known >= key for known in keys)
    return len(keys)


def cranes_beside(terminal: Terminal, name: str) -> tuple[str, ...]:
    """The cranes that could go on to a new berth at an end of the quay; none for one between two others."""
    place = place_of(terminal, name)
    if 0 < place < len(terminal.berths):
        return ()
    reaches = zip(terminal.crane_names, terminal.crane_reaches, strict=True)
    return tuple(crane for crane, reach in reaches if max(place - 1, 0) in reach)


def with_berth(terminal: Terminal, berth: Berth, *, reached: bool = False) -> Terminal:
    """The terminal with one more berth, at `place_of`.

    Where reach is limited, each crane still runs between the same two berths.
    With `reached`, those of `cranes_beside` go on to this one.
    """
    place = place_of(terminal, berth.name)
    cranes = list(terminal.quay_cranes)
    beside = cranes_beside(terminal, berth.name) if limits_reach(terminal) else ()
    for number, crane in enumerate(cranes):
        if crane.name in beside and place:
            cranes[number] = replace(crane, last_berth=None if reached else terminal.berth_names[-1])
        elif crane.name in beside:
            cranes[number] = replace(crane, first_berth=None if reached else terminal.berth_names[0])
    berths = (*terminal.berths[:place], berth, *terminal.berths[place:])
    others = tuple(name for name in terminal.other_berths if name != berth.name)
    return replace(terminal, berths=berths, quay_cranes=tuple(cranes), other_berths=others)


def with_other_berth(terminal: Terminal, name: str) -> Terminal:
    """The terminal, knowing that calls at this berth are not its own."""
    return replace(terminal, other_berths=tuple(dict.fromkeys((*terminal.other_berths, name))))
