"""Which survey a heading, a sheet or a file speaks of, and which mode's code a question holds."""

import re
from collections import Counter
from collections.abc import Sequence

from rbm.importing import thresholds
from rbm.importing.formats.sheet import Sheet
from rbm.importing.layout import share, sheet_names
from rbm.importing.totals import number
from rbm.importing.vocabulary import pattern, words
from rbm.study.text import fold
from rbm.topics.risk.tables.modes import FULL_SCALE
from rbm.topics.risk.tables.surveys import SURVEY_NAMES, TERM

_CONFIDENCE = pattern("surveys.confidence")
_STRONG = {name: pattern(f"surveys.{name}").pattern for name in SURVEY_NAMES[:2]}
_WEAK = pattern("surveys.weak").pattern  # A mode can be about a "variador de frecuencia".
_WORDS = re.compile(rf"\b(?:(?P<probability>{_STRONG['probability']})|(?P<severity>{_STRONG['severity']}))\b")
_ALL_WORDS = re.compile(rf"{_WORDS.pattern}|\b({_WEAK})\b|{_CONFIDENCE.pattern}")
_JOINING = words("surveys.joining")
_CODE = re.compile(r"(?<![A-Z0-9])([A-Z]{1,5})[-_ .]?(\d{1,6}(?:[-.]\d+(?!\d*[a-z]))*)")


def parted(text: str) -> str:
    """Folded, with glued words and digits parted."""
    return fold(re.sub(r"(?<=[a-záéíóúñ])(?=[A-Z0-9])|(?<=\d)(?=[^\W\d])", " ", text))


def survey_in(text: str, whole_sheet: bool = False) -> str | None:
    """The survey that a text names. Of two, a question means the first, while a sheet's name settles nothing.

    >>> survey_in("Confianza en la severidad [MF12 Variador de frecuencia]"), survey_in("MF01Pulsador")
    ('severity_confidence', None)
    """
    words = parted(text)
    found = [match.lastgroup for match in _WORDS.finditer(words)]
    if re.search(rf"\b({_WEAK})\b", words) and (whole_sheet or not found):
        found.append("probability")
    if whole_sheet and len(set(found)) > 1:
        return None
    if _CONFIDENCE.search(words):
        both = whole_sheet and found and re.search(r"\b(and|y|e|et)\b", words)
        return found[0] if both else f"{found[0]}_confidence" if found else "confidence"
    return found[0] if found else None


def survey_of(sheet: Sheet, header_row: int) -> str | None:
    """The survey that a sheet's name, its file's name or a title above its header names."""
    titles = [sheet.text(row, column) for row in range(header_row) for column in sheet.filled(row)[:1]]
    return next(filter(None, (survey_in(name, whole_sheet=True) for name in (*sheet_names(sheet), *titles))), None)


def within(survey: str | None, whole: str | None) -> str | None:
    """A column's survey within its sheet's: "confidence" in the severity form is the confidence of severity."""
    return f"{whole}_confidence" if survey == "confidence" and whole in SURVEY_NAMES[:2] else survey or whole


def without_survey(heading: str) -> str:
    """What is left of "Probability - Ana" without the survey's name: the expert."""
    if not survey_in(heading):
        return heading
    words = [word for word in re.split(r"[\s:;,/|()\[\]–—_]+|(?<=\s)-|-(?=\s)", heading) if word.strip("-.?¿")]
    named = [bool(_ALL_WORDS.search(fold(word))) for word in words]
    last = max((index for index, is_named in enumerate(named) if is_named), default=-1)
    first = named.index(True) if any(named) else 0
    before, after = words[:first], words[last + 1 :]
    while before and fold(before[-1]) in _JOINING:
        before.pop()
    while after and fold(after[0]) in _JOINING:
        after.pop(0)
    return " ".join(before + after)


def is_term(cell: object) -> bool:
    return isinstance(cell, str) and TERM.meant(cell) is not None


def in_steps(values: Sequence[object]) -> bool:
    """Whether a column holds the small whole numbers of a rating scale."""
    return share(values, lambda cell: number(cell) in range(FULL_SCALE + 1)) >= thresholds.MOSTLY


class Codes:
    """Finds the mode that a question or a cell means, among the register's codes where there is a register."""

    def __init__(self, known: Sequence[str] = ()) -> None:
        self.known = set(known)
        loose = Counter(map(self._loose, self.known))
        self._alike = {self._loose(code): code for code in self.known if loose[self._loose(code)] == 1}
        self._longest = max(map(len, self.known), default=0)

    @staticmethod
    def _loose(code: str) -> str:
        return re.sub(r"(?<=[a-z])[-_ .]?0*(?=\d)", "", code.casefold())

    def same(self, code: str) -> str:
        """The register's spelling of a code: mf1 is MF01."""
        return code if code in self.known else self._alike.get(self._loose(code), code)

    def in_questions(self, questions: dict[int, str]) -> dict[int, tuple[str, str]]:
        """Each question's code, and its text after the code. MF10 is never found inside MF100."""
        candidates = {column: list(_CODE.finditer(text)) for column, text in questions.items()}
        # "SC200" in every question is the machine; the codes are the family that varies most.
        variety = Counter(prefix for prefix, _ in {match.groups() for found in candidates.values() for match in found})
        family = max(variety, key=variety.__getitem__, default=None)
        found = {}
        for column, text in questions.items():
            ours = re.match(r"\[(.+?)\] (?=[^:]{5,30}(:|$))", text)
            usual = next((match for match in candidates[column] if match[1] == family), None)
            if ours and (ours[1] in self.known or survey_in(text[ours.end() :].partition(":")[0])):
                found[column] = (self.same(ours[1]), text[ours.end() :].partition(":")[2])
            elif usual and (not self.known or self._loose(usual[0]) in self._alike) and not self._longer(text, usual):
                found[column] = (self.same(usual[0]), text[usual.end() :])
            elif spotted := self._known_in(text, usual):
                found[column] = (spotted, text.partition(spotted)[2])
            elif match := usual or next((m for m in candidates[column] if variety[m[1]] > 1), None):
                found[column] = (match[0], text[match.end() :])
        return found

    def _longer(self, text: str, match: re.Match[str]) -> bool:
        """Whether the register has a longer code here, such as MF01a or A-MF01."""
        word = next((w for w in re.finditer(r"[\w./-]*\w", text) if w.start() <= match.start() < w.end()), match)
        return word[0] != match[0] and word[0] in self.known

    def _known_in(self, text: str, usual: re.Match[str] | None) -> str | None:
        """The first code of the register that stands whole in the text, the longest of those that start there."""
        for start in (word.start() for word in re.finditer(r"(?<![^\W_])(?<!\d[.-])[^\W_]", text[:400])):
            for end in range(min(len(text), start + self._longest + 1), start, -1):
                code, following = self.same(text[start:end]), text[end : end + 2]
                runs_on = re.match(r"\d|[.-]\d", following) if code[-1].isdigit() else following[:1].isalnum()
                if code in self.known and not runs_on and not (usual and code.isdigit()):
                    return code
        return None
