"""A berth that a schedule names and the terminal lacks: it joins the quay, or it is another terminal's."""

from dataclasses import replace

from quayplan.core.model.terminal import Berth, Terminal


def limits_reach(terminal: Terminal) -> bool:
    """Whether the user has said where some crane's reach ends. Otherwise every crane goes anywhere."""
    return any(crane.first_berth or crane.last_berth for crane in terminal.quay_cranes)


def cranes_at_end(terminal: Terminal) -> tuple[str, ...]:
    """The cranes that reach the last berth, and so could go on to one beyond it."""
    last = len(terminal.berths) - 1
    reaches = zip(terminal.crane_names, terminal.crane_reaches, strict=True)
    return tuple(name for name, reach in reaches if last in reach)


def with_berth(terminal: Terminal, berth: Berth, *, reached: bool = False) -> Terminal:
    """The terminal with a berth at the end of its quay.

    Where reach is limited, each crane keeps the berths that it had.
    With `reached`, those of `cranes_at_end` gain this one.
    """
    cranes = terminal.quay_cranes
    if limits_reach(terminal):
        last = None if reached else terminal.berth_names[-1]
        at_end = cranes_at_end(terminal)
        cranes = tuple(replace(crane, last_berth=last) if crane.name in at_end else crane for crane in cranes)
    others = tuple(name for name in terminal.other_berths if name != berth.name)
    return replace(terminal, berths=(*terminal.berths, berth), quay_cranes=cranes, other_berths=others)


def with_other_berth(terminal: Terminal, name: str) -> Terminal:
    """The terminal, knowing that calls at this berth are not its own."""
    return replace(terminal, other_berths=tuple(dict.fromkeys((*terminal.other_berths, name))))
