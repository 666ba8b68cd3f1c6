"""What a cell's number format says about its value."""

import re
from enum import Enum, auto
from functools import lru_cache

# Quoted text, an escaped sign, a spacer or a fill, a bracket such as [Red], or any one character.
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|.', re.DOTALL)


class PercentFormat(Enum):
    """The two ways in which a cell comes to show 3%."""

    SCALED = auto()  # It holds 0.03, under a format such as 0%.
    SIGN_ONLY = auto()  # It holds 3, under a format such as 0"%".


@lru_cache(maxsize=1024)
def percent_format(code: str) -> PercentFormat | None:
    """By the format's first section, which is that of positive numbers. None if it shows no percentage.

    >>> percent_format("0.0%").name, percent_format('0.0" %"').name, percent_format('0" at 5%"')
    ('SCALED', 'SIGN_ONLY', None)
    """
    tokens = _TOKEN.findall(code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    if "%" in tokens:
        return PercentFormat.SCALED
    literals = (token.strip('"\\').strip() for token in tokens if token[0] in '"\\')
    return PercentFormat.SIGN_ONLY if any(text.startswith("%") for text in literals) else None
