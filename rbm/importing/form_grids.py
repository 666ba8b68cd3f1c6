"""Forms whose questions hold no codes: a best guess at the mode and the survey that each one asks about."""

import re
from collections import Counter
from collections.abc import Sequence

from rbm.importing import thresholds
from rbm.importing.layout import Correction, Header, Layout
from rbm.importing.survey_words import survey_in, without_survey
from rbm.importing.vocabulary import pattern
from rbm.study.table import Table
from rbm.study.text import fold, nearest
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


def proposal(layout: Layout, columns: Sequence[int], modes: Table) -> Correction:
    """A heading that only names a survey comes round once a mode. One that names a mode comes round once a survey."""
    named = {row["failure_mode"]: row["code"] for row in modes.rows if row["failure_mode"]}
    asked, roles, names = rounds(layout.header, columns), {}, {}
    repeated = any(turn > 1 for _, turn in asked.values())
    for column, (text, turn) in asked.items():
        row = re.search(r"\[(.+)\]$", text)  # Google Forms puts a grid's row in brackets.
        survey = _survey(text[: row.start()] if row else text)
        about = row[1] if row else pattern("surveys.harm").sub("", fold(text)) and without_survey(text).strip("?¿:. ")
        if survey and not about:
            names[column] = modes["code"][turn - 1] if turn <= len(modes) else f"MF{turn:02}"
        else:
            within = [name for name in named if f" {fold(name)} " in f" {fold(text)} "]
            near = max(within, key=len, default=None) or nearest(about, named, thresholds.TYPO)
            names[column] = named[near] if near else about.replace(";", ",")
            survey = SURVEY_NAMES[turn - 1] if repeated and not survey and turn <= len(SURVEY_NAMES) else survey
        if survey and layout.roles[column] not in SURVEY_NAMES:
            roles[column] = survey
    return Correction(
        layout.shape, roles=roles, names={column: name for column, name in names.items() if column not in layout.names}
    )
