"""Forms whose questions hold no codes: a best guess at the mode and the survey that each one asks about."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from rbm.importing import thresholds
from rbm.importing.layout import Correction, Header, Layout
from rbm.importing.survey_words import survey_in, without_survey
from rbm.importing.vocabulary import pattern
from rbm.study.table import Table
from rbm.study.text import fold, nearest
from rbm.topics.risk.tables.modes import TAXONOMY
from rbm.topics.risk.tables.surveys import SURVEY_NAMES


def rounds(header: Header, columns: Sequence[int]) -> dict[int, tuple[str, int]]:
    """Each question's own text, and which time it is asked. Microsoft Forms heads repeats as X, Y, X2, Y2.

    MF12 is a repeat of MF1 only if every question before it comes round again too.
    """
    texts = {column: header.heading(column) for column in columns}
    found, seen, asked = {}, Counter[str](), set(texts.values())
    for column, text in texts.items():
        stems = (text[:-size] for size in (1, 2) if text[-size:] == str(seen[text[:-size].rstrip()] + 1))
        stem = next((stem.rstrip() for stem in stems if seen[stem.rstrip()]), text)
        if stem != text and stem[-1].isdigit() and not all(f"{other}2" in asked for other in seen):
            stem = text
        seen[stem] += 1
        found[column] = (stem, seen[stem])
    return found


def _survey(text: str) -> str | None:
    return survey_in(text) or ("severity" if pattern("surveys.harm").search(fold(text)) else None)


def _subjects(asked: Mapping[int, str]) -> dict[int, str]:
    """What each question is about: a grid's row, or its words but those that all of its survey's share."""
    groups: dict[str | None, dict[int, list[str]]] = {}
    for column, text in asked.items():
        groups.setdefault(_survey(text.partition("[")[0]), {})[column] = text.split()
    found = {}
    for survey, group in groups.items():
        start, end = (
            [
                *(len(set(said)) > 1 for said in zip(*(words[::way] for words in group.values()), strict=False)),
                True,
            ].index(True)
            for way in (1, -1)
        )
        for column, words in group.items():
            text, row = asked[column], re.search(r"\[(.+)\]$", asked[column])  # Google Forms puts a row in brackets.
            lead = next((at + 1 for at, word in enumerate(words[:start]) if word.endswith(":")), start)
            tail = next(
                (at for at in range(len(words) - end, len(words)) if words[at][0] == "(" or words[at - 1][-1] == "?"),
                None,
            )
            own = " ".join(words[lead:tail]) if survey and len(set(map(tuple, group.values()))) > 1 else ""
            bare = pattern("surveys.harm").sub("", fold(text)) and without_survey(text)
            found[column] = (row[1] if row else own or bare).strip("?¿:. ").replace(";", ",")
    return found


def _mode_in(text: str, modes: Table) -> str | None:
    """The one mode whose words a question has. Of namesakes, that whose component and equipment it has too."""
    said = f" {fold(text)} "
    found = {
        row["code"]: [
            len(fold(words)) * (f" {fold(words)} " in said)
            for words in (row["failure_mode"], *(row[level] or "" for level in TAXONOMY))
        ]
        for row in modes.rows
        if row["failure_mode"] and f" {fold(row['failure_mode'])} " in said
    }
    best = [code for code in found if sum(found[code]) == max(map(sum, found.values()))]
    return best[0] if len(best) == 1 else None


def evident(header: Header, columns: Sequence[int], modes: Table) -> dict[int, str]:
    """The modes that need no asking: a question's subject is all that one mode says; or, with no register, each
    subject is asked about once in each survey.
    """
    asked = {column: header.heading(column) for column in columns}
    subjects, surveys = _subjects(asked), {column: _survey(text.partition("[")[0]) for column, text in asked.items()}
    if not modes:
        pairs = {(surveys[column], subject) for column, subject in subjects.items() if surveys[column] and subject}
        even = len(pairs) == len(asked) == len(set(subjects.values())) * len(set(surveys.values()))
        return subjects if even and len(set(surveys.values())) > 1 else {}
    words = {
        row["code"]: set(fold(" ".join(row[n] or "" for n in ("failure_mode", *TAXONOMY))).split())
        for row in modes.rows
    }
    found = {column: _mode_in(subject, modes) for column, subject in subjects.items()}
    return {c: code for c, code in found.items() if code and set(fold(subjects[c]).split()) <= words[code]}


def proposal(layout: Layout, columns: Sequence[int], modes: Table) -> Correction:
    """A heading that only names a survey comes round once a mode. One that names a mode comes round once a survey."""
    named = {" ".join(filter(None, (row["item"], row["failure_mode"]))): row["code"] for row in modes.rows}
    asked, roles, names = rounds(layout.header, columns), {}, {}
    repeated, subjects = (
        any(turn > 1 for _, turn in asked.values()),
        _subjects({c: text for c, (text, _) in asked.items()}),
    )
    for column, (text, turn) in asked.items():
        survey, about = _survey(text.partition("[")[0]), subjects[column]
        if survey and not about:
            names[column] = modes["code"][turn - 1] if turn <= len(modes) else f"MF{turn:02}"
        else:
            names[column] = _mode_in(text, modes) or named.get(nearest(about, named, thresholds.TYPO) or "?") or about
            survey = SURVEY_NAMES[turn - 1] if repeated and not survey and turn <= len(SURVEY_NAMES) else survey
        if survey and layout.roles[column] not in SURVEY_NAMES:
            roles[column] = survey
    return Correction(layout.shape, roles=roles, names={c: name for c, name in names.items() if c not in layout.names})
