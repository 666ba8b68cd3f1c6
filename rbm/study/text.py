"""Names in both languages, and the forgiving comparison of what people type."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from rapidfuzz import fuzz, process

LANGUAGES = ("en", "es")
_INVISIBLE = re.compile(
    "[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\xad\u200b-\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff\ufffe\uffff]"
)


class Label(NamedTuple):
    """One name in English and Spanish."""

    en: str
    es: str

    def of(self, language: str) -> str:
        return self.es if language == "es" else self.en


def tidy(text: str) -> str:
    """Without invisible characters or space around it, and with one kind of space and of line end."""
    if text.isascii() and text.isprintable():
        return text.strip()
    text = _INVISIBLE.sub(
        "", text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ").replace("\u202f", " ")
    )
    return unicodedata.normalize("NFC", text).strip()


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Lower-case words with no accents or punctuation.

    >>> fold("  Detección_(D) ")
    'deteccion d'
    """
    letters = "".join(c for c in unicodedata.normalize("NFKD", tidy(text)) if not unicodedata.combining(c))
    return " ".join(re.findall(r"[^\W_]+", letters.casefold()))


@lru_cache(maxsize=16384)
def tag(name: str) -> str:
    """The same for each way of writing a code. Its punctuation counts, but not the zeros before a plain number.

    >>> tag("0010004500"), tag(" P-01  A")
    ('10004500', 'p-01 a')
    """
    text = " ".join(name.casefold().split())
    return text.lstrip("0") or "0" if text.isdecimal() else text


def nearest(text: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The candidate that the text most resembles, if any does."""
    folded = {fold(candidate): candidate for candidate in candidates}
    # In order, so that a tie does not depend on how the candidates came. The margin is for rounding at the cutoff.
    ordered = sorted(folded, reverse=True)
    found = process.extractOne(fold(text)[:100], ordered, scorer=fuzz.ratio, score_cutoff=100 * cutoff - 1e-4)
    return folded[found[0]] if found else None


def natural(text: str) -> tuple[str, str]:
    """Sort key that puts MF97 before MF100."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), text.casefold()), text


def short(text: str | None, most: int = 48) -> str:
    """On one line, and cut between words unless that would lose most of it.

    >>> short("Relief valve does not open", 19), short("A 0123456789012345678", 10)
    ('Relief valve does…', 'A 0123456…')
    """
    text = " ".join((text or "").split())
    if len(text) <= most:
        return text
    space = text.rfind(" ", 0, most)
    return text[: space if 2 * space >= most else most - 1].rstrip() + "…"
