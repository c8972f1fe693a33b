"""Versioned JSON files: the terminal file and the project file."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from quayplan.core.errors import InputError
from quayplan.core.files.source import read_source
from quayplan.core.i18n import _

T = TypeVar("T")
MAX_BYTES = 200 * 2**20


def load_json(path: Path, newest_format: int, build: Callable[[int, dict[str, Any]], T]) -> T:
    """Call `build` with the file's format number and its other fields. Every error names the file."""
    content = read_source(path, MAX_BYTES)
    try:
        data = _parse(content)
        version = data.pop("format", 1)
        if type(version) is not int or version < 1:
            raise InputError(_("The field format must be a whole number such as 1."))
        if version > newest_format:
            message = _("It has format {found}, from a newer Quayplan. This one reads up to format {known}.")
            raise InputError(message.format(found=version, known=newest_format))
        return build(version, data)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def _parse(content: bytes) -> dict[str, Any]:
    try:
        data = json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except json.JSONDecodeError as error:
        message = _("The file is damaged or is not JSON: see line {line}, column {column}.")
        raise InputError(message.format(line=error.lineno, column=error.colno)) from None
    except (ValueError, RecursionError):
        raise InputError(_("The file is not JSON text in UTF-8.")) from None
    if not isinstance(data, dict):
        raise InputError(_("The file must hold a set of fields in braces."))
    return data


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for name, value in pairs:
        if name in data:
            raise InputError(_("The field {field} is there twice.").format(field=name))
        data[name] = value
    return data


def json_bytes(data: Any, *, indent: int | None = None) -> bytes:
    """UTF-8 JSON as all our files hold it: Korean stays readable, and NaN is refused."""
    # backslashreplace turns a lone surrogate into the escape that JSON reads back.
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, indent=indent)
    return (text + "\n").encode("utf-8", "backslashreplace")
