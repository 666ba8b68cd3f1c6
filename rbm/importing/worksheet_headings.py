"""What the headings of FMEA and HAZOP worksheets mean, in English, Spanish, Portuguese and French.

A heading may fit several roles ("Current controls: detection"). The values under it choose between them.
"""

import re
from functools import lru_cache

from rbm.importing import thresholds
from rbm.importing.vocabulary import pattern, patterns, words
from rbm.study.text import fold, nearest
from rbm.topics.risk.tables.modes import MODES

RATINGS = ("frequency", "severity", "detection")
_SAME_AS = {"method": "controls", "task": "action"}
_PATTERNS = patterns("worksheet")
_FILLER = pattern("stages.filler")
_AFTER = (
    r"residual|residuel(le)?|revised|revisad[oa]|revisee?|new|nuev[oa]|nov[oa]|nouve\w+|after|despues|apos|depois|apres"
    r"|post|mitigated|mitigad[oa]|target|objetivo|cible"
)
AFTER = pattern("stages.after")
RESIDUAL = pattern("stages.residual")
_BEFORE = pattern("stages.before")
_REASONS = pattern("stages.reasons")
_TWO_THINGS = pattern("stages.two_things")
_LETTERS = {"s": "severity", "g": "severity", "o": "frequency", "f": "frequency", "p": "frequency", "d": "detection"}
_WORDS = sorted(
    set(
        re.findall(r"[a-z]{5,}", " ".join(p.pattern for p in _PATTERNS.values()).replace(r"\b", " ").replace("s?", " "))
    )
    | {"potential", "potencial", "mode", "modo", "falla", "fallo", "recommended"}
    | set(words("stages.no_typos"))
)
_DECLARED = {spelling: column.name for column in MODES.columns for spelling in column.spellings}


@lru_cache(maxsize=4096)
def _spelt(word: str) -> str:
    """The word, or the one of our vocabulary that it misses by a letter or so."""
    near = nearest(
        word, [known for known in _WORDS if abs(len(known) - len(word)) <= 1 and known[0] == word[0]], thresholds.TYPO
    )
    return near or word


@lru_cache(maxsize=4096)
def meanings(heading: str) -> tuple[str, ...]:
    """The roles that a heading may have, the likeliest first.

    >>> meanings("Potential Failure Mode(s)")[0], meanings("Severidad (S)")[0], meanings("Frecuencia de la tarea")[0]
    ('failure_mode', 'severity', 'every')
    """
    if heading.strip() in ("#", "N°", "Nº"):
        return ("code",)
    declared = _DECLARED.get(fold(heading)) or _of_a_rate(heading)
    found = (declared,) if declared else _of_several_ratings(heading) or _of_first_thing(heading) or _of_words(heading)
    return (*found, "controls") if "detection" in found and not _REASONS.search(fold(heading)) else found


def _of_a_rate(heading: str) -> str | None:
    """A heading that counts failures in a year is never a rank, and one that states a scale is never that count."""
    words = words_of(heading)
    is_rate = pattern("columns.per_year").search(words) and not pattern("columns.not_per_year").search(words)
    return "failures_per_year" if is_rate else None


def counts_failures(heading: str) -> bool:
    """Whether "how often", under this heading, is said of the failure and not of a task.

    >>> counts_failures("Frecuencia de falla"), counts_failures("Failure-finding interval")
    (True, False)
    """
    words = words_of(heading)
    return bool(pattern("columns.of_failures").search(words)) and not pattern("columns.of_tasks").search(words)


def ratings_listed(heading: str) -> list[str]:
    """The ratings of a column that holds them all, in its order; none for any other heading.

    >>> ratings_listed("Revised O/S/D"), ratings_listed("Severity (S)")
    (['frequency', 'severity', 'detection'], [])
    """
    letters = _BEFORE.sub(" ", RESIDUAL.sub(" ", fold(heading))).split()
    listed = [_LETTERS[letter] for letter in letters if letter in _LETTERS]
    return listed if len(letters) == len(set(listed)) == len(RATINGS) else []


def _of_several_ratings(heading: str) -> tuple[str, ...]:
    """For "S/O/D", and for products: of all three ratings, which is an RPN, or of two, which may be one."""
    if ratings_listed(heading):
        return ("ratings", "weak_rpn")
    text = re.sub(r"\b[SGOFPD](x[SGOFPD])+\b", lambda glued: glued[0].replace("x", " x "), heading, flags=re.I)
    factors = re.split(r"[×*]|[ _]x[ _]", text, flags=re.IGNORECASE)
    if len(factors) < 2 or "rpn" in _of_words(heading):
        return ()
    rated = {role for factor in factors for role in _of_words(factor.rpartition("(")[2]) if role in RATINGS}
    return {2: ("product",), 3: ("rpn",)}.get(len(rated), ())


def _of_first_thing(heading: str) -> tuple[str, ...]:
    """For "Failure mode and cause" or "Action / owner", which hold mainly what they name first."""
    first, *others = _TWO_THINGS.split(heading)
    title = re.search(r"\banal[iy]s", fold(heading))
    found = _of_words(first) if others and not title else ()
    return found if found[:1] in (("failure_mode",), ("action",), ("part",)) else ()


def words_of(heading: str) -> str:
    """Folded, with glued words parted, and without the (s) of a plural."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", heading[:200])
    folded = fold(re.sub(r"(?<=\w)\(e?s\)", "", parted, flags=re.IGNORECASE))
    return re.sub(r"\b(?:\w ){2,}\w\b", lambda spaced: spaced[0].replace(" ", ""), folded)  # S E V


def gist(heading: str) -> str:
    """What tells a heading from others of its role: "New Severity (1-10)" has the gist of "Severity"."""
    bare = RESIDUAL.sub(" ", _BEFORE.sub(" ", _FILLER.sub(" ", words_of(heading))))
    words = [word for word in bare.split() if not word.isdigit()]
    return " ".join([word for word in words if len(word) > 1] or words)


def _of_words(heading: str) -> tuple[str, ...]:
    """By what stands before any brackets, else by all of it; as written, else but for typos."""
    outside = re.split(r"(?<!\w)\(|\((?!e?s\))|[\[?]|\n\s*\n", heading)[0]
    for folded in dict.fromkeys(map(words_of, (outside, heading))):
        if len(folded.split()) > thresholds.HEADING_WORDS:
            continue
        respelt = " ".join(_spelt(word) if len(word) > 4 else word for word in folded.split())
        if found := _search(folded) or _search(respelt):
            return found
    return ()


def _search(words: str) -> tuple[str, ...]:
    bare = " ".join(_FILLER.sub(" ", words).split())
    unstaged = re.sub(r"\b\d\b", " ", _BEFORE.sub(" ", RESIDUAL.sub(" ", bare)))  # "New S" and "S 2" are ratings too.
    forms = {bare, " ".join(unstaged.split())}
    found = [role for role, rule in _PATTERNS.items() if any(map(rule.search, forms))]
    return tuple(_SAME_AS.get(role, role) for role in found)
