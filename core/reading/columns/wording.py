"""A header's words, and what they may mean."""

import re
import unicodedata
from dataclasses import dataclass

from quayplan.core.reading.cells.glossary import glossary
from quayplan.core.reading.common.roles import Role

WEAK = 0  # the rank of a name that is believed only when the table has nothing better


@dataclass(frozen=True)
class Meaning:
    role: Role
    rank: int  # among columns with the same role, the highest wins
    whole: bool = True  # the whole header says so, not only a part of it


def words(header: str) -> str:
    """Lower-case words with single spaces, from `ArrivalTime` and `arrival_time` alike."""
    text = re.sub(
        r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{3})(?=[A-Z][a-z])", " ", unicodedata.normalize("NFKC", header)
    )
    text = re.sub(r"(?<=[A-Za-z])\.(?=[A-Za-z]\b)", "", text)  # E.T.A.
    text = re.sub(r"(?<=[가-힣])\s+(?=[가-힣])", "", text)  # 선   명
    return " ".join(re.findall(r"[a-z]+|\d+|[^\W\da-z_]+|%", text.casefold()))


def squeezed(header: str) -> str:
    """The header's words run together, which is how names are compared."""
    return words(header).replace(" ", "")


def english(header: str) -> str:
    """The header with its foreign words in English. Korean stays, since the rules know it."""
    return glossary().english(header)


def english_words(header: str) -> str:
    """`words` of the header, whatever its language."""
    return words(english(header))
