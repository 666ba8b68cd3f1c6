"""The report as a PDF. All text reaches the template as JSON data, so none of it is ever read as markup."""

import json
from pathlib import Path
from typing import Any

from rbm.present.blocks import Headline, Section
from rbm.present.language import Language
from rbm.present.report import assumptions, charts, tables, title
from rbm.present.report.decisions import Decision
from rbm.present.topics import ANSWERS, headlines, sections
from rbm.study.model import Study
from rbm.study.text import short

_FIRST_PAGE_ROWS = 12  # Of each table, at most. The template shows as many as there is room for.
_NOTES = 12


def _decision(topic: str, answer: Headline, decision: Decision, t: Language) -> dict[str, Any]:
    rows = decision.listing
    total = len(rows) if rows else 0
    return {
        "topic": topic,
        "title": decision.title,
        "sentence": short(" ".join((answer.text, *decision.notes)), 1400),
        "grid": tables.brief(rows, t, _FIRST_PAGE_ROWS) if rows else None,
        "terms": [*decision.terms, *(tables.terms(rows) if rows else ())],
        # By the number of rows shown.
        "shown": [
            t("report.first", shown=n, total=total) if 0 < n < total else "" for n in range(_FIRST_PAGE_ROWS + 1)
        ],
    }


def _part(topic: str, section: Section, t: Language) -> dict[str, Any]:
    more = len(section.notes) - _NOTES
    return {
        "topic": topic,
        "title": section.title,
        "about": t(f"page.{topic}.about"),
        "sentence": section.headline.text,
        "figures": [figure._asdict() for figure in section.headline.figures],
        "notes": [*section.notes[:_NOTES], *([t("report.notes_cut", count=more)] if more > 0 else [])],
        "charts": list(charts.rows(section.charts)),
        "tables": list(tables.laid_out(section.listings, t)),
        "method": section.method,
    }


def contents(study: Study, t: Language) -> dict[str, Any]:
    """Everything that the template prints."""
    found, today = sections(study, t), t.today
    words = ("kind", "decisions", "assumptions", "method", "sources", "page", "caveat")
    return {
        "language": t.code,
        "font": charts.FONT,
        "longest_word": tables.LONGEST_WORD,
        "title": title(study, t),
        "running_title": short(title(study, t), 70),
        "date": t.date(today),
        "words": {word: t(f"report.{word}") for word in words},
        "nothing": t("report.no_decisions" if found else "report.empty"),
        "most_rows": _FIRST_PAGE_ROWS,
        "decisions": [
            _decision(topic, answer, ANSWERS[topic].decision(study, t, found[topic]), t)
            for topic, answer in headlines(study, t).items()
        ],
        "parts": [_part(topic, section, t) for topic, section in found.items()],
        "changed": assumptions.sentence(study, t, found),
        "assumptions": list(tables.laid_out(assumptions.listings(study, t, found), t)),
        "sources": assumptions.sources(t, found),
    }


def pdf(study: Study, t: Language) -> bytes:
    import typst

    template = Path(__file__).with_name("report.typ").read_bytes()
    data = json.dumps(charts.printable(contents(study, t)))
    return typst.compile(template, sys_inputs={"report": data}, ignore_system_fonts=True)
