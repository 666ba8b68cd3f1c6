"""The report's first page: each part's answer, with the few rows that a decision turns on."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from rbm.analysis.costs.lcc import compare
from rbm.analysis.hazop import sif
from rbm.analysis.ranking import ranking
from rbm.methods.risk_graph import OUTCOMES
from rbm.present.blocks import Listing, Section
from rbm.present.language import Language
from rbm.present.topics import headlines
from rbm.study.model import Study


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

    return listing.only("sif", "mode", "required", "pfd", "design", "region").take(
        sorted(range(len(events)), key=urgency)
    )


def _options(study: Study, listing: Listing) -> Listing:
    compared = compare(study)
    rows = [listing.field("option").values.index(result.name) for result in compared.ranked]
    keys = ("npv", "irr", "eav", "break_even_price") if compared.terms.has_revenue else ("eav", "lcc")
    name, *figures = listing.only("option", "verdict", "horizon", *keys).take(rows).fields
    described = {row["option"]: row["description"] for row in study.table("options").rows}
    names = [" · ".join(filter(None, (option, described.get(option)))) for option in name.values]
    return Listing(listing.title, (replace(name, values=names), *figures))


def _findings(listing: Listing) -> Listing:
    """Each kind of finding, and its first case."""
    kind, seen = listing.only("finding", "seen").fields
    first = [text.split("\n")[0] + "\N{NO-BREAK SPACE}…" * ("\n" in text) for text in seen.values]
    return Listing(listing.title, (kind, replace(seen, values=first)))


def _modes(study: Study, listing: Listing) -> Listing:
    """In rank order; but a flagged mode comes before every mode that does not matter."""
    modes = ranking(study).modes
    keys = [key for key in ("position", "code", "equipment", "failure_mode", "zone", "npr") if listing.has(key)]
    return listing.only(*keys).take(sorted(range(len(modes)), key=lambda row: not modes[row].matters))


def _rows(study: Study, t: Language, topic: str, section: Section) -> Listing | None:
    if not section.listings:
        return None
    main = section.listings[0]
    if topic == "ranking":
        return _modes(study, main) if ranking(study).rated else None
    if topic == "hazop":
        return _functions(study, main) if sif.events_to_rate(study) else None
    if topic == "costs":
        return _options(study, main)
    if topic == "assets":
        return main.only(*filter(main.has, ("position", "asset", "score", "zone")))
    return _findings(main) if topic == "review" and main.title == t("review.open") else None


def decisions(study: Study, t: Language, sections: Mapping[str, Section]) -> Iterator[Decision]:
    answers = headlines(study, t)
    for topic in answers:
        said = [answers[topic].text]
        said += sections[topic].notes if topic == "costs" else ()
        rows = _rows(study, t, topic, sections[topic]) if topic in sections else None
        name = "one_option" if topic == "costs" and len(compare(study).results) == 1 else topic
        terms = (("SIL", t("sif.sil_about")),) if topic == "hazop" and rows else ()
        yield Decision(topic, t(f"report.decision.{name}"), " ".join(said), rows, terms)
