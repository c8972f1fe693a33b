"""Invented terminals of any size, as the content of terminal files. All rates and costs are assumptions."""

from typing import Any

TerminalFile = dict[str, Any]
_YARD_KINDS = ("in", "out", "inout")
_THREE_SHIFTS = (("Day", "06:00", 1), ("Evening", "14:00", 1.15), ("Night", "22:00", 1.5))
_TWO_SHIFTS = (("Day", "07:00", 1), ("Night", "19:00", 1.4))


def plain(berths: int, quay_cranes: int, yards: int = 12, *, long_shifts: bool = False) -> TerminalFile:
    """Format 1, so that every release can plan it. A yard of each kind shares one group of cranes."""
    rows = range(1, yards // len(_YARD_KINDS) + 1)
    in_group = max(4, -(-7 * quay_cranes // (2 * len(rows))))
    return {
        "format": 1,
        "name": f"{berths} berths, {yards} yards",
        "berths": [{"name": f"B{b + 1}"} for b in range(berths)],
        "yards": [{"name": f"{kind}{row}", "kind": kind} for kind in _YARD_KINDS for row in rows],
        "yard_crane_groups": [
            {"name": f"G{row}", "yards": [f"{kind}{row}" for kind in _YARD_KINDS], "cranes": in_group}
            for row in rows
        ],
        "equipment": {
            "quay_crane": _fleet(quay_cranes, 30, 190),
            "agv": _fleet(6 * quay_cranes, 5.6, 16),
            "yard_crane": _fleet(in_group * len(rows), 16, 48),
        },
        "shifts": [
            {"name": name, "start": start, "cost_factor": factor}
            for name, start, factor in (_TWO_SHIFTS if long_shifts else _THREE_SHIFTS)
        ],
        "max_cranes_per_vessel": 6,
        "start_margin_minutes": 60,
        "finish_margin_minutes": 60,
    }


def with_rules(terminal: TerminalFile) -> TerminalFile:
    """With working rules, and so planned by ship."""
    return terminal | {"format": 2, "working_rules": {"most_rise": 2, "wait_minutes": 120, "load_lead": 0.1}}


def with_crews(terminal: TerminalFile) -> TerminalFile:
    """The rules, a roster for a little over half of the quay cranes, and dearer weekends."""
    gangs = round(0.55 * terminal["equipment"]["quay_crane"]["count"])
    crews = {kind: {"rostered": n * gangs} for kind, n in (("quay_crane", 1), ("agv", 5), ("yard_crane", 2))}
    return with_rules(terminal) | {
        "shifts": [shift | {"crews": crews} for shift in terminal["shifts"]],
        "equipment": {kind: own | {"extra_cost_factor": 1.5} for kind, own in terminal["equipment"].items()},
        "calendar": [{"days": ["sat", "sun"], "cost_factor": 1.25}],
    }


def with_rail(terminal: TerminalFile) -> TerminalFile:
    """The crews, hand-overs, and cranes that reach one berth to either side of their own."""
    berths, count = terminal["berths"], terminal["equipment"]["quay_crane"]["count"]
    homes = [k * len(berths) // count for k in range(count)]
    cranes = [
        {
            "name": f"QC{k + 1}",
            "first_berth": berths[max(home - 1, 0)]["name"],
            "last_berth": berths[min(home + 1, len(berths) - 1)]["name"],
        }
        for k, home in enumerate(homes)
    ]
    return with_crews(terminal) | {"quay_cranes": cranes, "handover_minutes": 30}


def _fleet(count: int, moves_per_hour: float, cost_per_hour: float) -> dict[str, float]:
    return {
        "count": count,
        "moves_per_hour": moves_per_hour,
        "cost_per_hour": cost_per_hour,
        "cost_per_move": 0,
    }
