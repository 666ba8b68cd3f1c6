"""What a heading's words say: for each field of each kind of sheet, a score from 0 to a little over 1."""

import re
import tomllib
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from rbm.importing.layout import IGNORE
from rbm.importing.matching.fields import DECLARED, LISTED, Field, Kind
from rbm.study.text import fold
from rbm.topics.assets.tables.cells import Points

NAMES = 0.5  # From this score a heading names a field. Under it, it only hints at one.
SPELT_OUT = 1.05  # From this it is the very name of a declared column, or one of its aliases.
_OUTSIDE, _FIRST, _LATER, _ACRONYM = 0.97, 0.92, 0.86, 0.7  # What each of a heading's `_forms` scores at most.
_LONGEST = 14  # Words. A longer text is no heading.
_FILE = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
_FILLER, _NOT_TYPOS = (set(_FILE[key].split(", ")) for key in ("filler", "not_typos"))
_SAME = {word: first for first, others in _FILE["same"].items() for word in (first, *others.split(", "))}
_GLUED = re.compile(r"(?<=[a-zà-ÿ])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|(?<=[^\W\d])(?=\d)")
_BRACKETS = re.compile(r"[(\[{](.*?)(?:[)\]}]|$)|\?.*|\n\s*\n.*", re.S)
_SEVERAL = re.compile(r"\s*[/&|]\s*|\s(?:and|y|e|et|or|ou)\s", re.I)
_SIGNS = {ord("#"): " number ", ord("%"): " percent ", ord("×"): " x ", ord("*"): " x ", ord("º"): "", ord("°"): ""}
Claims = Mapping[Kind, Mapping[Field, float]]


class _Phrase(NamedTuple):
    kind: Kind
    field: Field
    terms: frozenset[str]
    reach: str  # "words", "first" or "alone".
    place: int


def words_of(text: str) -> str:
    """Folded, with glued words parted, and without the (s) of a plural."""
    text = re.sub(r"\b[SGOFPD](x[SGOFPD])+\b", lambda glued: glued[0].replace("x", " x "), text[:200], flags=re.I)
    folded = fold(_GLUED.sub(" ", re.sub(r"(?<=\w)\(e?s\)", "", text.strip("*"), flags=re.I)).translate(_SIGNS))
    return re.sub(
        r"\b(?:\w ){2,}\w\b", lambda m: w if (w := m[0].replace(" ", "")) in _SAME and w != "tot" else m[0], folded
    )  # S E V


@cache
def _known() -> dict[str, str]:
    fields = [one for kind in LISTED.values() for one in kind.fields.values()]
    listed = " ".join(f"{one.words} {one.first} {one.alone} {one.unless}" for one in fields)
    return {word: word for word in re.findall(r"\w+", listed)} | {
        w: first for w, first in _SAME.items() if " " not in w
    }


def _plain(word: str) -> str | None:
    stems = (word, word.removesuffix("s"), word.removesuffix("es")) if len(word) > 3 else (word,)
    return next(filter(None, map(_known().get, stems)), None)


def _unglued(word: str) -> tuple[str, ...]:
    for cut in range(len(word) - 2, 1, -1):
        head, tail = word[:cut], word[cut:]
        if all(len(part) > 2 or part in ("id", "no", "wo", "pm", "by") for part in (head, tail)) and head in _known():
            rest = (last,) if (last := _plain(tail)) else _unglued(tail)
            if rest:
                return _known()[head], *rest
    return ()


@lru_cache(maxsize=8192)
def _meant(word: str) -> tuple[str, ...]:
    """A word as written; else as glued words, as an abbreviation, or but for a typo."""
    if (plain := _plain(word)) or len(word) < 4 or len(word) > 24 or word in _NOT_TYPOS:
        return (plain or word,)
    longer = {first for known, first in _known().items() if known.startswith(word)}
    if found := _unglued(word) or (tuple(longer) if len(longer) == 1 and len(word) > 4 else ()):
        return found
    alike = [known for known in _known() if known[0] == word[0] and len(known) > 4 < len(word)]
    near = process.extractOne(word, alike, scorer=OSA.distance, score_cutoff=1)
    return (_known()[near[0]] if near else word,)


@lru_cache(maxsize=8192)
def terms(text: str) -> tuple[str, ...]:
    """A text in the words of `words.toml`.

    >>> terms("Costo de mano de obra"), terms("ACTLABCOST"), terms("Ocurrenca")
    (('cost', 'labour'), ('actual', 'labour', 'cost'), ('occurrence',))
    """
    words, found = words_of(text).split(), list[str]()
    while words:
        size = next((size for size in (4, 3, 2) if " ".join(words[:size]) in _SAME), 1)
        said, words = " ".join(words[:size]), words[size:]
        found += [_SAME[said]] if said in _SAME else [] if said in _FILLER else _meant(said)
    return tuple(found)


@cache
def phrases(listed: str) -> list[frozenset[str]]:
    choices = ([word.split("/") for word in phrase.split()] for phrase in listed.split(", ") if phrase)
    return [frozenset(_plain(word) or word for word in words) for one in choices for words in product(*one)]


def says(text: str, listed: str) -> bool:
    """Whether the text has one of those phrases."""
    return any(phrase <= set(terms(text)) for phrase in phrases(listed))


@cache
def _spellings() -> dict[str, list[tuple[Kind, Field, float]]]:
    found: dict[str, list[tuple[Kind, Field, float]]] = {}
    for kind in (*DECLARED.values(), *LISTED.values()):
        for one, column in ((one, one.column) for one in kind.fields.values() if one.column):
            spellings = column.own_spellings if one.proof == "modes" else column.spellings  # "ID" may be anything's.
            for spelling in spellings if kind.spec and column in kind.spec.columns else ():
                score = 1.1 if spelling in column.own_spellings else SPELT_OUT
                found.setdefault(spelling.replace(" ", ""), []).append((kind, one, score))
    return found


@cache
def _index() -> dict[str, list[_Phrase]]:
    """Each phrase, under one of its terms. A criticality factor goes by any long word of its name, too."""
    listed = [
        _Phrase(kind, one, phrase, reach, place)
        for kind in LISTED.values()
        for one in kind.fields.values()
        for reach in ("words", "first", "alone")
        for place, phrase in enumerate(phrases(getattr(one, reach)))
    ]
    for kind in DECLARED.values():
        for one, column in ((one, one.column) for one in kind.fields.values() if one.column):
            factor = isinstance(column.kind, Points) and kind.spec and not kind.spec.extra
            words = {word for name in column.own_spellings for word in name.split() if factor and len(word) > 5}
            listed += [_Phrase(kind, one, frozenset(terms(word)), "alone", 200) for word in words]
    found: dict[str, list[_Phrase]] = {}
    for phrase in listed:
        found.setdefault(min(phrase.terms), []).append(phrase)
    return found


def _forms(text: str) -> Iterator[tuple[str, float]]:
    """The heading, what stands outside its brackets, each of the things that it lists, and its acronyms."""
    yield text, 1
    if (outside := _BRACKETS.sub(" ", re.sub(r"(?<=\w)\(e?s\)", "", text, flags=re.I))) != text:
        yield outside, _OUTSIDE
    parts = _SEVERAL.split(outside)
    yield from ((part, _LATER if at else _FIRST) for at, part in enumerate(parts) if len(parts) > 1 and len(part) > 2)
    yield from ((inside, _ACRONYM) for inside in re.findall(r"\b[A-Z]{2,3}\b", text) if not text.isupper())


def _by_spelling(form: str, most: float) -> Iterator[tuple[Kind, Field, float]]:
    """A typo must not turn a column that the user named into a declared one, nor swap one word for another."""
    glued = fold(form).replace(" ", "")
    if glued in _spellings() or not 3 < len(glued) < 60:
        yield from (
            (kind, one, (score if most >= _OUTSIDE else 1) * most) for kind, one, score in _spellings().get(glued, ())
        )
    elif most >= _OUTSIDE:
        slips = 1 + (len(glued) > 11 and not all(map(_plain, fold(form).split())))
        for near, _, _ in process.extract(glued, _spellings().keys(), scorer=OSA.distance, score_cutoff=slips):
            for kind, one, _ in _spellings()[near] if len(near) > 3 else ():
                if kind.declared and kind.spec and (not kind.spec.extra or (one.column and one.column.required)):
                    yield kind, one, 0.8


def _by_words(form: str, most: float) -> Iterator[tuple[Kind, Field, float]]:
    said = terms(form)
    for phrase in (p for term in set(said) for p in _index().get(term, ())) if len(said) <= _LONGEST else ():
        if not phrase.terms.issubset(said):
            continue
        rest = [term for term in said if term not in phrase.terms and term not in phrase.kind.neutral.split()]
        leads = not rest or min(map(said.index, phrase.terms)) < said.index(rest[0])
        if not rest:
            score = 1.0 if len(set(said)) == len(phrase.terms) else 0.96
        elif phrase.reach == "words" or (phrase.reach == "first" and leads):
            score = (
                0.62
                + 0.25 * len(phrase.terms) / (len(phrase.terms) + len(rest))
                + (0.04 * leads if phrase.reach == "words" else -0.02)
            )
        else:
            score = 0.4
        yield phrase.kind, phrase.field, score * most - phrase.place / 2000


@lru_cache(maxsize=8192)
def claims(text: str) -> Claims:
    found: dict[Kind, dict[Field, float]] = {}
    for form, most in _forms(text[:400]):
        for kind, one, score in (*_by_spelling(form, most), *_by_words(form, most)):
            whole = (most in (1, _FIRST) or (most == _OUTSIDE and one.holds == "prose")) and score / most > 0.97
            aside = (most == _ACRONYM and not kind.declared) or (most == _LATER and one.role == IGNORE)
            if not aside and (whole or not says(text, one.unless)):
                scores = found.setdefault(kind, {})
                scores[one] = max(score, scores.get(one, 0))
    return found


def spelt_out(text: str, table: str) -> str | None:
    """The column of that table whose very name a text is, with or without its brackets."""
    scores = claims(text).get(DECLARED[table], {})
    return next((one.name for one in sorted(scores, key=lambda one: -scores[one]) if scores[one] > 1), None)


def meanings(text: str, kind: str = "modes") -> tuple[str, ...]:
    """The roles that a heading names in that kind of sheet, the likeliest first.

    >>> meanings("Potential Failure Mode(s)")[0], meanings("Severidad (S)")[0], meanings("Frecuencia de la tarea")[0]
    ('failure_mode', 'severity', 'every')
    """
    scores = claims(text).get(LISTED.get(kind) or DECLARED[kind], {})
    named = sorted((one for one in scores if scores[one] >= NAMES and one.name != "other"), key=lambda f: -scores[f])
    return tuple(dict.fromkeys(one.role for one in named))
