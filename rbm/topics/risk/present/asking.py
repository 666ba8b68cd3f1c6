"""Asking the experts, in words: a question as the form shows it, the message with a link, and what came back."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypedDict

from rbm.present.blocks import Field, Listing
from rbm.present.language import Language
from rbm.study.model import Study, step
from rbm.study.schema import TABLES
from rbm.study.text import short
from rbm.topics.risk.analysis.ranking import ranking
from rbm.topics.risk.analysis.rounds import Change
from rbm.topics.risk.edits.walk import Turn, Walk
from rbm.topics.risk.present.guides import frequency_words, severity_words
from rbm.topics.risk.present.modes import mode_name
from rbm.topics.risk.present.ranking.zones import zone_field
from rbm.topics.risk.tables.surveys import TERM, TERMS


class Option(TypedDict):
    """An answer's button. In a later round, `share` of the panel gave it, as `panel` says."""

    term: str | None
    label: str
    guide: str
    chosen: bool
    panel: str
    share: float


class Question(TypedDict):
    """`done` is the share of the modes that come before this one."""

    at: Turn
    progress: str
    done: float
    place: str
    title: str
    details: list[str]
    ask: str
    options: list[Option]


class Remark(NamedTuple):
    """`about` names a mode, or says what kind of remark it is."""

    expert: str
    about: str
    text: str


@step
def _guides(study: Study, question: str, t: Language) -> list[str]:
    if question == "probability":
        return frequency_words(study, t)
    if question == "severity":
        return severity_words(t)
    return [t(f"form.sure.{number}") for number in range(1, len(TERMS) + 1)]


def _detail(key: str, text: str, t: Language) -> str:
    """A text that begins with a label of its own, as a starter list's warning sign does, needs no other."""
    return text if ": " in text[:28] else t(key, text=text)


def question(study: Study, walk: Walk, turn: Turn, t: Language, named: bool = False) -> Question:
    """The study gives the guide. With `named`, it says whose turn it is."""
    card, said, place = walk.card(turn), walk.said(turn), walk.places[turn.mode]
    earlier, options = card.questions[turn.question], list[Option]()
    for index, (term, guide) in enumerate(zip(TERMS, _guides(study, turn.question, t), strict=True)):
        count, total = (earlier.spread[index], sum(earlier.spread)) if earlier else (0, 1)
        key = "form.panel_and_you" if earlier and earlier.own == term else "form.panel"
        label, panel = t.show(TERM.labels[term]).capitalize(), t(key, count=count, total=total) if count else ""
        options.append(
            Option(term=term, label=label, guide=guide, chosen=said == term, panel=panel, share=count / total)
        )
    options.append(Option(term=None, label=t("form.unknown"), guide="", chosen=said is None, panel="", share=0))
    details = (("form.cause", card.cause), ("form.effect", card.effect))
    ask = t(f"form.ask.{turn.question}")
    return Question(
        at=turn,
        progress=t("form.progress", number=place + 1, count=len(walk.cards)),
        done=place / len(walk.cards),
        place=" › ".join(card.place),
        title=card.failure_mode or card.code,
        details=[_detail(key, short(text, 400), t) for key, text in details if text],
        ask=f"{turn.who}: {ask}" if named else ask,
        options=options,
    )


def message(study: Study, expert: str, modes: int, round_: int, url: str, t: Language) -> str:
    """Ready for WhatsApp or e-mail. The link has a line to itself, so that nothing sticks to it."""
    title = study.setting("title")
    words = t("ask.message_again" if round_ > 1 else "ask.message", expert=expert, count=modes)
    return "\n".join(filter(None, (words, title and t("ask.message_study", title=title), url)))


def qr_code(url: str) -> str:
    """A picture of it, as a data URI."""
    import segno

    return segno.make_qr(url, error="m").png_data_uri(scale=6)


def remarks(found: Iterable[Remark], t: Language) -> Listing:
    found = list(found)
    fields = (
        Field(t("ask.expert"), [remark.expert for remark in found], width=160),
        Field(t("ask.remark_about"), [remark.about for remark in found], width=300),
        Field(t("ask.remark"), [remark.text for remark in found], width=560),
    )
    return Listing(t("ask.remarks"), fields)


def _spread(counts: Sequence[int], t: Language) -> str:
    return "; ".join(f"{count} {word}" for count, word in zip(counts, TERM.options(t.code), strict=True) if count)


def changes_sentence(found: Sequence[Change], t: Language) -> str:
    return t(
        "ask.changed",
        moved=sum(change.moved for change in found),
        zones=len({change.after.code for change in found if change.before.zone != change.after.zone}),
        disputed=sum(change.disputed for change in found),
        count=len(found),
    )


def changes(study: Study, found: Sequence[Change], t: Language) -> Listing:
    before, after = [change.before for change in found], [change.after for change in found]
    fields = (
        Field(t("surveys.mode"), [mode_name(mode) for mode in after], width=280),
        Field(t("firmness.question"), [TABLES[change.question].label for change in found]),
        Field(t("ask.answers_before"), [_spread(change.spread_before, t) for change in found], width=200),
        Field(t("ask.answers_now"), [_spread(change.spread_after, t) for change in found], width=200),
        zone_field(ranking(study), before, t, t("ask.zone_before")),
        zone_field(ranking(study), after, t, t("ask.zone_now")),
        Field(t("ask.npr_before"), [mode.npr for mode in before], "number", 1),
        Field(t("ask.npr_now"), [mode.npr for mode in after], "number", 1),
        Field(t("ask.dispute"), [t("ask.disputed" if change.disputed else "ask.settled") for change in found]),
    )
    return Listing(t("ask.changes"), fields)
