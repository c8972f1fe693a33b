"""Workbooks that Excel encrypts to keep them read-only, and opens again without asking."""

import io

import msoffcrypto

from quayplan.core.reading.formats.refusals import locked

_BUILT_IN_PASSWORD = "VelvetSweatshop"  # published in [MS-OFFCRYPTO]


def unlocked(content: bytes) -> bytes:
    """The plain xlsx or xls. Raises `InputError` if the password is someone's own."""
    plain = io.BytesIO()
    try:
        book = msoffcrypto.OfficeFile(io.BytesIO(content))
        book.load_key(password=_BUILT_IN_PASSWORD)
        book.decrypt(plain)
    except Exception:  # a wrong key shows as errors of every kind
        raise locked() from None
    return plain.getvalue()
