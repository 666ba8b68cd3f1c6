"""The words by which files are recognised. They are data, in `vocabulary.toml`, under keys such as "rows.total"."""

import re
import tomllib
from functools import cache
from pathlib import Path

from rbm.study.text import fold

_SECTIONS = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def pattern(key: str) -> re.Pattern[str]:
    section, name = key.split(".")
    return re.compile(_SECTIONS[section][name])


@cache
def patterns(section: str) -> dict[str, re.Pattern[str]]:
    return {name: pattern(f"{section}.{name}") for name in _SECTIONS[section]}


def words(key: str) -> tuple[str, ...]:
    section, name = key.split(".")
    return tuple(_SECTIONS[section][name])


def meant(section: str, text: str) -> str | None:
    """The first entry of a section that is found in the text.

    >>> meant("times", "Cada 6 meses"), meant("times", "Bomba")
    ('months', None)
    """
    folded = fold(text[:200])
    return next((name for name, said in patterns(section).items() if said.search(folded)), None)
