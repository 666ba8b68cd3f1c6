"""Finding people's names in what someone wrote, however much of a name is given, and in whatever order."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache
from itertools import permutations
from typing import NamedTuple

from rbm.store.name_words import EVERYDAY, JOINERS, PARTICLES, ROLES, TITLES

_WORD, _EMAIL = re.compile(r"[^\W\d_]+"), re.compile(r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+")
_BETWEEN = re.compile(r"[.,]?[ \xa0]*|[-_'’]")  # What may part two words of one name.
_STROKED = str.maketrans("øłđıØŁĐ", "oldiOLD")
_SPELT_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa", "ß": "ss", "ñ": "ni"})
_People = frozenset[str]


@cache
def _bare(letter: str) -> str:
    return unicodedata.normalize("NFD", letter)[0].translate(_STROKED).lower()[0]


def _plain(text: str) -> str:
    """In small letters and without accents, and of the same length as the text."""
    return text.lower() if text.isascii() else "".join(map(_bare, text))


class _Word(NamedTuple):
    start: int
    end: int
    written: str
    plain: str


class _Mention(NamedTuple):
    start: int
    end: int
    people: _People


def _split(text: str) -> list[_Word]:
    return [_Word(*m.span(), text[m.start() : m.end()], m[0]) for m in _WORD.finditer(_plain(text))]


def _parts(name: str) -> list[_Word]:
    """The words of a name that tell who it is: no title, initial, joining word, trade or mail domain."""
    words = _split(re.sub(r"@\S+", "", name))

    def tells(word: _Word) -> bool:
        if word.plain in PARTICLES:
            return word.written[0].isupper() or word is words[-1]
        if word.plain in TITLES:  # Eng and Don are names too.
            return word.plain in ("eng", "don", "ing") and word is words[-1] and len(words) > 1
        return (len(word.plain) > 1 or word.plain > "\u2e7f") and word.plain not in JOINERS and word.plain not in ROLES

    return list(filter(tells, words))


class Names:
    """`aliases` is by name. `anyone` stands for a part that several of them share."""

    def __init__(self, aliases: Mapping[str, str], anyone: str) -> None:
        self._aliases, self._anyone = aliases, anyone
        self._parts: dict[str, _People] = defaultdict(frozenset)
        self._initials: dict[str, str] = {}
        self._whole: list[tuple[re.Pattern[str], _People]] = []
        for name in aliases:
            self._learn(name, unicodedata.normalize("NFC", name))

    def _learn(self, person: str, name: str) -> None:
        found = _parts(name)
        parts, words = [word.plain for word in found], re.findall(r"[^\W_]+", _plain(name))
        self._initials[person] = "".join(w.plain[0] for w in _split(name) if w in found or len(w.plain) == 1)
        forms = {*parts, *(_plain(word.written.lower().translate(_SPELT_OUT)) for word in found)}
        forms |= {a + b for a, b in permutations(parts[:6], 2)}  # As in a user's name: anaruiz, jperez, ONeil.
        forms |= {letter + part for letter in self._initials[person] for part in parts if len(part) > 4}
        forms |= {"".join(pair) for pair in re.findall(r"(\w+)['’](\w+)", _plain(name))}
        for form in forms:
            self._parts[form] |= {person}
        # The name as a whole, where more than its parts tells who it is: "Expert 2", "Ana (night shift)".
        numbered = any(map(str.isdigit, name))
        if len(parts) < len(words) and (len(words) > 1 or numbered) and re.search(r"[^\W\d_]{3}", name):
            pattern = r"[\W_]{1,3}".join(words) + (r"\)?" if name.endswith(")") else "")
            self._whole.append((re.compile(rf"(?<![^\W_]){pattern}(?![^\W_])"), frozenset([person])))

    def replace(self, text: str, of_people: bool = False) -> str:
        """The text with an alias for each mention. With `of_people` it is known to name someone, as an owner does."""
        composed = unicodedata.normalize("NFC", text)
        if of_people and (people := self._by_initials(composed)):
            return self._alias(people)
        found = sorted([*self._wholes(composed), *self._runs(composed, of_people)], key=lambda m: (m.start, -m.end))
        pieces, done = [], 0
        for mention in found:
            if mention.start >= done:
                pieces += [composed[done : mention.start], self._alias(mention.people)]
            done = max(done, mention.end)
        return "".join([*pieces, composed[done:]]) if found else text

    def echoes(self, text: str) -> bool:
        """Whether any word of the text is also part of a name."""
        return any(word in self._parts for word in _WORD.findall(_plain(text)))

    def _alias(self, people: _People) -> str:
        return self._aliases[min(people)] if len(people) == 1 else self._anyone

    def _by_initials(self, text: str) -> _People:
        """Those whom "JPG" or "J. P." may mean."""
        letters = re.sub(r"[. ]", "", _plain(text))
        if not (text.isupper() and len(letters) > 1):
            return frozenset()
        return frozenset(person for person, initials in self._initials.items() if initials.startswith(letters))

    def _wholes(self, text: str) -> Iterator[_Mention]:
        plain = _plain(text)
        for pattern, people in self._whole:
            yield from (_Mention(*match.span(), people) for match in pattern.finditer(plain))
        for match in _EMAIL.finditer(plain) if "@" in plain else ():
            user = match[0].partition("@")[0]
            if meant := [people for part, people in self._parts.items() if len(part) > 2 and part in user]:
                yield _Mention(*match.span(), frozenset.intersection(*meant) or frozenset.union(*meant))

    def _runs(self, text: str, of_people: bool) -> Iterator[_Mention]:
        """Each stretch of words that can all be one person's, with the titles and initials around it."""
        words, place = _split(text) if self.echoes(text) else [], 0
        while place < len(words):
            first = last = place
            if people := self._parts.get(words[place].plain):
                last, people = self._extend(text, words, place, people)
                first, last = self._surround(text, words, first, last, people)
                if of_people or first < last or not _is_innocent(text, words[place]):
                    dotted = len(words[last].plain) == 1 and text[words[last].end : words[last].end + 2] == ". "
                    dotted |= of_people and text[words[last].end :] == "."
                    yield _Mention(words[first].start, words[last].end + dotted, people)
            place = last + 1

    def _extend(self, text: str, words: list[_Word], last: int, people: _People) -> tuple[int, _People]:
        """On to the name's last part, over joining words, initials and one middle name that the table lacks."""
        place, strangers, said = last + 1, 0, [words[last].plain]
        while place < len(words) and place - last < 5 and _adjoin(text, words[place - 1], words[place]):
            word = words[place]
            if word.plain in self._parts:
                if not (shared := people & self._parts[word.plain]):
                    break
                if any(word.plain in other or other in word.plain for other in said):
                    break  # The same person is named anew.
                said.append(word.plain)
                if place > last + 1 and word.written.islower() and word.plain in EVERYDAY:
                    break  # "Ask Luis de la cadena" goes on about a chain.
                last, people = place, shared
            elif len(word.plain) > 1 and word.plain not in JOINERS and word.plain not in PARTICLES:
                strangers += 1
                if strangers > 1 or not word.written.istitle() or text[words[place - 1].end : word.start] != " ":
                    break
            place += 1
        return last, people

    def _surround(self, text: str, words: list[_Word], first: int, last: int, people: _People) -> tuple[int, int]:
        def is_initial(word: _Word) -> bool:
            return (
                len(word.plain) == 1 and word.written.isupper() and any(word.plain in self._initials[p] for p in people)
            )

        while first and _adjoin(text, before := words[first - 1], words[first]):
            if "," in text[before.end : words[first].start] or not (before.plain in TITLES or is_initial(before)):
                break
            first -= 1
        while last + 1 < len(words) and _adjoin(text, words[last], after := words[last + 1]):
            if not is_initial(after) or text[after.end : after.end + 1] not in (".", ""):
                break
            last += 1
        return first, last


def _adjoin(text: str, one: _Word, other: _Word) -> bool:
    between = text[one.end : other.start]
    ends_sentence = between.startswith(". ") and len(one.plain) > 1 and one.plain not in TITLES
    return not ends_sentence and bool(_BETWEEN.fullmatch(between))


def _is_innocent(text: str, word: _Word) -> bool:
    """Whether a lone part is rather an everyday word, or the letters of a tag such as LI-101."""
    if word.written.islower() and (word.plain in EVERYDAY or word.plain in PARTICLES):
        return True
    return len(word.plain) <= 3 and word.written.isupper() and bool(re.match(r"[-_]?\d", text[word.end : word.end + 2]))
