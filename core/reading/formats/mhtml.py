"""Web archives (MHTML): pages packed like an e-mail, as Excel and browsers save them in a single file."""

import email
import html
import posixpath
import re

from quayplan.core.reading.formats.encoding import Decoded, decode

_START = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?=(?:[\w-]+:.*\n(?:[ \t].*\n)*){0,30}?content-type:\s*multipart/)", re.IGNORECASE
)
_SHEET = re.compile(r"<x:Name>([^<]*)</x:Name>\s*<x:WorksheetSource\s+HRef=\"?([^\">\s]+)", re.IGNORECASE)


def is_archive(content: bytes) -> bool:
    """Whether the file starts with the header of a web archive."""
    return bool(_START.match(content[:8000]))


def pages_of(content: bytes, encoding: str | None) -> list[tuple[str, Decoded]]:
    """Each page with its name in Excel, if any, and the style sheets put in. `encoding` overrules all."""
    message = email.message_from_bytes(content.removeprefix(b"\xef\xbb\xbf").lstrip())
    pages, styles = [], ""
    for part in message.walk():
        body = part.get_payload(decode=True)
        if isinstance(body, bytes) and part.get_content_type() == "text/html":
            name = posixpath.basename(str(part.get("Content-Location", "")))
            charset = part.get_content_charset()
            declaration = f'<meta charset="{charset}">'.encode() if charset else b""
            pages.append((name, decode(declaration + body, encoding)))
        elif isinstance(body, bytes) and part.get_content_type() == "text/css":
            styles += "".join(
                f"{rule}}}" for rule in body.decode("latin-1").split("}") if "line-through" in rule
            )
    listed = (found for _name, page in pages for found in _SHEET.findall(page.text))
    sheets = {posixpath.basename(link.rstrip("/")): html.unescape(name) for name, link in listed}
    style = f"<style>{styles[:10_000]}</style>"
    return [(sheets.get(name, ""), page._replace(text=style + page.text)) for name, page in pages]
