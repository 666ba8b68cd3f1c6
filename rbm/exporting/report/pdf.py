"""The report and the brief as PDFs. All text reaches a template as JSON data, so none is ever read as markup."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from rbm.exporting.report import assumptions, charts, tables, title
from rbm.present.blocks import Chart, Headline, Section
from rbm.present.language import Language
from rbm.present.pages import Decision
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics import overview
from rbm.topics.costs.analysis.replacement import replacements
from rbm.topics.costs.present import main_chart, timing
from rbm.topics.menu import ANSWERS, headlines, sections
from rbm.topics.plan.present import budget
from rbm.topics.risk.present.ranking import firmness
from rbm.topics.strategy.analysis.budget import funded

_FIRST_PAGE_ROWS = 12  # Of each table, at most. The template shows as many as there is room for.
_NOTES = 12
_PICTURE = 290  # Pixels.
_LONGEST = 700  # Characters of a sentence in the brief.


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
        "charts": list(charts.rows(section.charts, t)),
        "tables": list(tables.laid_out(section.listings, t)),
        "method": section.method,
    }


def _shared(study: Study, t: Language, found: Mapping[str, Section], *words: str) -> dict[str, Any]:
    """What both templates print."""
    return {
        "language": t.code,
        "font": charts.FONT,
        "longest_word": tables.LONGEST_WORD,
        "title": title(study, t),
        "running_title": short(title(study, t), 70),
        "date": t.date(t.today),
        "words": {word: t(f"report.{word}") for word in ("kind", "decisions", "assumptions", *words)},
        "nothing": t("report.no_decisions" if found else "report.empty"),
        "most_rows": _FIRST_PAGE_ROWS,
        "decisions": [
            _decision(topic, answer, ANSWERS[topic].decision(study, t, found[topic]), t)
            for topic, answer in headlines(study, t).items()
        ],
    }


def contents(study: Study, t: Language) -> dict[str, Any]:
    """Everything that the full report prints."""
    found = sections(study, t)
    return _shared(study, t, found, "method", "sources", "page", "caveat") | {
        "parts": [_part(topic, section, t) for topic, section in found.items()],
        "changed": assumptions.sentence(study, t, found),
        "assumptions": list(tables.laid_out(assumptions.listings(study, t, found), t)),
        "sources": assumptions.sources(t, found),
    }


def _more_pictures(study: Study, t: Language, found: Mapping[str, Section]) -> list[Chart]:
    """A page has room for two more than the overview."""
    more = [budget.chart(study, t, funded(study))] if "strategy" in found and budget.has_choices(study) else []
    if replacements(study) and (yearly := timing.yearly_chart(study, t)).title != main_chart(study, t).title:
        more.append(yearly)
    more += found["ranking"].charts[:1] if "ranking" in found else ()
    return [replace(chart, height=_PICTURE) for chart in filter(None, more)][:2]


def _brief_contents(study: Study, t: Language) -> dict[str, Any]:
    found, answers = sections(study, t), overview.decisions(study, t)
    shared = _shared(study, t, found, "keep_in_mind", "brief_more", "prepared", "approved", "signed_on")
    basis = [firmness.note(study, t), *(found["costs"].notes[:1] if "costs" in found else ())]
    basis += [found["review"].headline.sentence] if "review" in found else []
    return shared | {
        "words": shared["words"] | {"kind": t("report.brief")},
        "decide": t("overview.decide"),
        "answers": [
            {"title": t(f"page.{topic}.title"), "sentence": short(answer.sentence, _LONGEST)}
            | {"caution": short(" ".join(answer.cautions[:1]), _LONGEST)}
            for topic, answer in answers.items()
        ],
        "cautions": [short(caution, _LONGEST) for answer in answers.values() for caution in answer.cautions[1:]],
        "pictures": list(charts.rows([*overview.pictures(study, t).values(), *_more_pictures(study, t, found)], t)),
        "plan": t("overview.plan"),
        "figures": [figure._asdict() for figure in overview.plan_figures(study, t)],
        "basis": [*filter(None, basis), assumptions.sentence(study, t, found)],
        "terms": overview.terms(study, t),
    }


def _compile(name: str, data: dict[str, Any], notice: str) -> bytes:
    import typst

    template = b"".join(Path(__file__).with_name(part).read_bytes() for part in ("style.typ", name))
    report = json.dumps(charts.printable(data | {"notice": notice}))
    return typst.compile(template, sys_inputs={"report": report}, ignore_system_fonts=True)


def pdf(study: Study, t: Language, notice: str = "") -> bytes:
    """`notice` stands under the title."""
    return _compile("report.typ", contents(study, t), notice)


def brief(study: Study, t: Language, notice: str = "") -> bytes:
    """`notice` stands under the title, and again above the signatures."""
    return _compile("brief.typ", _brief_contents(study, t), notice)
