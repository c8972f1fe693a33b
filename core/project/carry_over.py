"""Making an edit of one terminal in another version of it, field by field."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import fields, is_dataclass, replace
from typing import Any

from quayplan.core.errors import InputError
from quayplan.core.model.terminal import Terminal


def carry_over(before: Terminal, after: Terminal, onto: Terminal, *, overrule: bool = True) -> Terminal:
    """`onto`, with what changed from `before` to `after`.

    Where `onto` has a value of its own, or the two would not make a valid terminal, the edit wins only if it
    is to `overrule`.
    """
    return _merged(before, after, onto, overrule)


def _merged(before: Any, after: Any, onto: Any, overrule: bool) -> Any:
    versions = before, after, onto
    if before == after:
        return onto
    if before == onto:
        return after
    if all(isinstance(version, tuple) for version in versions):
        return _merged_items(before, after, onto, overrule)
    if all(is_dataclass(version) for version in versions):
        values = {f.name: [getattr(version, f.name) for version in versions] for f in fields(onto)}
        try:
            return replace(onto, **{name: _merged(b, a, o, overrule) for name, (b, a, o) in values.items()})
        except InputError:
            pass
    return after if overrule else onto


def _merged_items(before: Any, after: Any, onto: Any, overrule: bool) -> tuple[Any, ...]:
    """What either side added is in, and what either removed is out. The order is the winning side's."""
    old, new, own = _keyed(before), _keyed(after), _keyed(onto)
    first, second = (new, own) if overrule else (own, new)
    order, place = list(first), 0
    for key in second:
        if key not in first:
            order.insert(place, key)
        place = order.index(key) + 1
    merged = []
    for key in order:
        if key not in old:
            merged.append((second | first)[key])
        elif key in new and key in own:
            merged.append(_merged(old[key], new[key], own[key], overrule))
    return tuple(merged)


def _keyed(items: tuple[Any, ...]) -> dict[Hashable, Any]:
    """Items are known by name, or failing that by value."""
    seen: Counter[Hashable] = Counter()
    keyed: dict[Hashable, Any] = {}
    for item in items:
        name = getattr(item, "name", item)
        seen[name] += 1
        keyed[name, seen[name]] = item
    return keyed
