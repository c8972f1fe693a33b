"""Frozen dataclasses to and from JSON data, led by their annotations.

Field names are therefore file format: renaming one needs a new format number and an upgrade step.
"""

import dataclasses
import difflib
import json
import math
from collections.abc import Callable
from datetime import datetime, time
from enum import Enum
from functools import cache, partial
from types import NoneType, UnionType
from typing import Any, TypeVar, Union, get_args, get_origin, get_type_hints

import numpy as np

from quayplan.core.errors import InputError
from quayplan.core.i18n import _
from quayplan.core.limits import FIRST_YEAR, LAST_YEAR
from quayplan.core.model.arrays import Floats, Ints
from quayplan.core.model.validation import require_wall_clock

T = TypeVar("T")
_AS_IN_JSON = frozenset({str, int, float, bool, NoneType})


def encode(value: Any) -> Any:
    """JSON data for a value. Fields that are `None` by default and `None` here are left out."""
    kind: Any = type(value)
    if kind in _AS_IN_JSON:
        return value
    if dataclasses.is_dataclass(value):
        return {
            name: encode(item)
            for name, field in _fields(kind).items()
            if (item := getattr(value, name)) is not None or field.default is not None
        }
    if isinstance(value, tuple):
        return [encode(item) for item in value]
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, datetime | time):
        precision = "auto" if value.second or value.microsecond else "minutes"
        return value.isoformat(timespec=precision).replace("T", " ")
    return value.value if isinstance(value, Enum) else value


def decode(kind: type[T], data: Any, where: str = "") -> T:
    """Build a `kind` from JSON data. `InputError` names the field that is wrong, as in `yards[2].kind`."""
    try:
        return _decode(kind, data, where)
    except RecursionError:
        raise InputError(_("The file is damaged: its fields are nested too deeply.")) from None


def _decode(kind: Any, data: Any, where: str) -> Any:
    if type(data) is kind and (kind is str or kind is bool or (kind is int and abs(data) < 2**53)):
        return data  # most values of a large file
    if (read_parts := _reader_of_parts(kind)) is not None:
        return read_parts(data, where)
    try:
        value = _plain(kind, data)
    except (ValueError, TypeError, OverflowError):
        raise _wrong(where, _expected(kind), data) from None
    # A shift may reach just outside the years that a call may have.
    if kind is datetime and (value.tzinfo or not FIRST_YEAR - 1 <= value.year <= LAST_YEAR + 1):
        require_wall_clock(where, value)
    return value


@cache
def _reader_of_parts(kind: Any) -> Callable[[Any, str], Any] | None:
    """What reads an optional value, a sequence or a record. None for a plain value."""
    if get_origin(kind) in (UnionType, Union):
        (inner,) = (option for option in get_args(kind) if option is not NoneType)
        return lambda data, where: None if data is None else _decode(inner, data, where)
    if get_origin(kind) is tuple:
        return partial(_sequence, get_args(kind))
    return partial(_record, kind) if dataclasses.is_dataclass(kind) else None


def _sequence(kinds: tuple[Any, ...], data: Any, where: str) -> tuple[Any, ...]:
    if isinstance(data, list) and kinds[-1] is Ellipsis:
        kinds = kinds[:1] * len(data)
    if not isinstance(data, list) or len(data) != len(kinds):
        raise _wrong(where, _("a list"), data)
    return tuple(_decode(kinds[i], item, f"{where}[{i}]") for i, item in enumerate(data))


_hints = cache(get_type_hints)


@cache
def _fields(kind: Any) -> dict[str, "dataclasses.Field[Any]"]:
    return {field.name: field for field in dataclasses.fields(kind)}


def _record(kind: Any, data: Any, where: str) -> Any:
    if not isinstance(data, dict):
        raise _wrong(where, _("a set of fields in braces"), data)
    fields = _fields(kind)
    hints = _hints(kind)
    prefix = f"{where}." if where else ""
    for name in data:
        if name not in fields:
            message = _("There is no field called {field}.").format(field=prefix + name)
            for near in difflib.get_close_matches(name, fields, 1):
                message += " " + _("Did you mean {field}?").format(field=near)
            raise InputError(message)
    for name, field in fields.items():
        if name not in data and field.default is field.default_factory is dataclasses.MISSING:
            raise InputError(_("The field {field} is missing.").format(field=prefix + name))
    values = {name: _decode(hints[name], item, prefix + name) for name, item in data.items()}
    try:
        return kind(**values)
    except InputError as error:
        raise InputError(f"{where}: {error}" if where else str(error)) from None


def _plain(kind: Any, data: Any) -> Any:
    if kind is datetime:
        return datetime.fromisoformat(data)
    number = isinstance(data, int | float) and not isinstance(data, bool) and math.isfinite(data)
    if (kind is float and number) or (kind is int and number and data == int(data)):
        return kind(data)
    if kind in (str, bool) and isinstance(data, kind):
        return data
    if kind is time and isinstance(data, str):
        hour, minute = data.split(":")
        return time(int(hour), int(minute))
    if kind in (Ints, Floats) and isinstance(data, list):
        array = np.array(data, dtype=np.float64)
        if np.isfinite(array).all() and (
            kind == Floats or (array == array.round().clip(-(2**53), 2**53)).all()
        ):
            return array if kind == Floats else array.astype(np.int64)
    if isinstance(kind, type) and issubclass(kind, Enum):
        return kind(data)
    raise ValueError


def _expected(kind: Any) -> str:
    if isinstance(kind, type) and issubclass(kind, Enum):
        return _("one of {choices}").format(choices=", ".join(str(member.value) for member in kind))
    return {
        int: _("a whole number"),
        float: _("a number"),
        str: _("text in quotes"),
        bool: _("true or false"),
        time: _("a time such as 06:00"),
        datetime: _("a date and time such as 2026-05-07 08:00"),
    }.get(kind, _("a list of numbers"))


def _wrong(where: str, expected: str, data: Any) -> InputError:
    message = _("{field} must be {expected}, not {value}.")
    as_written = json.dumps(data) if data is None or isinstance(data, bool) else f"{data!r:.40}"
    return InputError(message.format(field=where, expected=expected, value=as_written))
