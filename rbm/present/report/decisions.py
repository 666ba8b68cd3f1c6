"""The report's first page: each part's answer, with the few rows that a decision turns on."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from rbm.analysis.costs.lcc import compare
from rbm.analysis.hazop import sif
from rbm.analysis.ranking import ranking
from rbm.methods.risk_graph import OUTCOMES
from rbm.present.blocks import Listing, Section
from rbm.present.hazop import alarp
from rbm.present.language import Language
from rbm.present.topics import headlines
from rbm.study.model import Study
from rbm.study.text import short


class Decision(NamedTuple):
    """`listing` has its most pressing rows first, so that a page may show as many as it has room for."""

    topic: str
    title: str
    sentence: str
    listing: Listing | None
    terms: tuple[tuple[str, str], ...]  # Explained under it, besides those of the listing's headings.


def _functions(study: Study, listing: Listing) -> Listing:
    """First those that no function can cover or whose design falls short, then the unrated, then by SIL."""
    events, designs = list(sif.events_to_rate(study).values()), sif.designs(study)

    def urgency(row: int) -> tuple[bool, int]:
        event = events[row]
        short = event.required == "NO" or (event.sif in designs and designs[event.sif].meets is False)
        return not short, -(OUTCOMES.index(event.required) if event.required else len(OUTCOMES))

    return listing.part((0, 1, len(listing.fields) - 1, 2, 5, 6), sorted(range(len(events)), key=urgency))


def _options(study: Study, listing: Listing) -> Listing:
    compared = compare(study)
    rows = [listing.fields[0].values.index(result.name) for result in compared.ranked]
    name, *figures = listing.part(
        (0, 1, 2, 3, 4, 5, 10) if compared.terms.has_revenue else (0, 1, 2, 5, 7), rows
    ).fields
    described = {row["option"]: row["description"] for row in study.table("options").rows}
    names = [" · ".join(filter(None, (option, described.get(option)))) for option in name.values]
    return Listing(listing.title, (replace(name, values=names), *figures))


def _findings(listing: Listing) -> Listing:
    """Each kind of finding, what it concerns, and its first case."""
    kind, concerns, seen = listing.fields[:3]
    first = [text.split("\n")[0] + "\N{NO-BREAK SPACE}…" * ("\n" in text) for text in seen.values]
    names = [re.sub(r", [^,]*…$", ", …", short(text, 34)) for text in concerns.values]
    return Listing(listing.title, (kind, replace(concerns, values=names), replace(seen, values=first)))


def _rows(study: Study, t: Language, topic: str, section: Section) -> Listing | None:
    if not section.listings:
        return None
    main = section.listings[0]
    if topic == "ranking":
        return main.part(range(5)) if ranking(study).rated else None
    if topic == "hazop":
        return _functions(study, main) if sif.events_to_rate(study) else None
    if topic == "costs":
        return _options(study, main)
    if topic == "assets":
        return main.part(range(1 + [field.format for field in main.fields].index("zone")))
    return _findings(main) if topic == "review" and main.title == t("review.open") else None


def decisions(study: Study, t: Language, sections: Mapping[str, Section]) -> Iterator[Decision]:
    answers = headlines(study, t)
    for topic in answers:
        said = [answers[topic].sentence]
        said += filter(None, [alarp.intolerable(study, t)] if topic == "hazop" else [])
        said += sections[topic].notes if topic == "costs" else ()
        rows = _rows(study, t, topic, sections[topic]) if topic in sections else None
        name = "one_option" if topic == "costs" and len(compare(study).results) == 1 else topic
        terms = (("SIL", t("sif.sil_about")),) if topic == "hazop" and rows else ()
        yield Decision(topic, t(f"report.decision.{name}"), " ".join(said), rows, terms)
