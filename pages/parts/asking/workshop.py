"""The experts' form in the owner's hands. Each answer is an edit of the study."""

from dataclasses import dataclass, field

import streamlit as st

from pages.parts import inputs, show, state
from pages.parts.asking import card, confidence
from pages.parts.asking.card import Action, Event
from rbm.present.language import Language
from rbm.topics.risk.analysis.surveys import answers, mode_rows
from rbm.topics.risk.edits import forms
from rbm.topics.risk.edits.answering import QUESTIONS, RATINGS, Answer, with_answers
from rbm.topics.risk.edits.walk import UNASKED, Turn, Walk
from rbm.topics.risk.lookups.surveys import confidence_table
from rbm.topics.risk.present import asking
from rbm.topics.risk.present.modes import mode_names
from rbm.topics.risk.tables.surveys import TERMS


@dataclass
class _Meeting:
    """`unknown` are the turns answered with "I don't know", which in the study are blanks like any other."""

    turn: Turn | None = None
    ended: bool = False
    unknown: set[Turn] = field(default_factory=set)

    def said(self, turn: Turn) -> str | None:
        study = state.study()
        table = confidence_table(study, RATINGS[0]) if turn.question == "confidence" else turn.question
        term = answers(study, table)[mode_rows(study)[turn.mode], study.table("experts")["expert"].index(turn.who)]
        return TERMS[term] if term in range(len(TERMS)) else None if turn in self.unknown else UNASKED


def draw(t: Language) -> None:
    study, meeting = state.study(), state.remember(f"meeting.{id(state.workspace().record)}", _Meeting)
    experts, names = study.table("experts")["expert"], mode_names(study)
    left, right = st.columns([3, 2], gap="large")
    with right:
        who = inputs.pick(t("ask.who_answers"), ("", *experts), lambda name: name or t("ask.in_turn"), "workshop.who")
        walk = Walk(forms.every_card(study, QUESTIONS[confidence.chosen()]), [who] if who else experts, meeting.said)
        if meeting.turn and meeting.turn not in walk:
            same_mode = Turn(meeting.turn.mode, walk.people[0], RATINGS[0])
            meeting.turn = same_mode if same_mode in walk else None
        if meeting.turn is None and not meeting.ended:
            meeting.turn = walk.first_open()

        def jump() -> None:
            if (code := state.value("workshop.mode")) in walk.places:
                meeting.turn = Turn(code, walk.people[0], RATINGS[0])
            state.put("workshop.mode", None)

        st.selectbox(
            t("ask.go_to"),
            list(names),
            None,
            names.__getitem__,
            "workshop.mode",
            on_change=jump,
            placeholder=t("common.choose"),
        )
        show.caption(t("ask.keyboard"))

    def handle(event: Event) -> None:
        at = event.at if event.at and event.at in walk else None
        if at and (at.mode not in mode_rows(state.study()) or at.who not in state.study().table("experts")["expert"]):
            return
        if event.action == "answer" and at:
            said = walk.answer(at, event.term)
            state.commit(with_answers(state.study(), (Answer(at.who, at.mode, *pair) for pair in said.items())))
            meeting.unknown -= {at._replace(question=question) for question in said}
            meeting.unknown |= {at._replace(question=question) for question, term in said.items() if term is None}
        if event.action == "open":
            meeting.turn = walk.first_open()
        else:
            meeting.turn = (walk.beside(at, -1) or at) if event.action == "back" else walk.beside(at, 1)
        meeting.ended = meeting.turn is None

    with left:
        if turn := meeting.turn:
            actions = [
                Action("back", t("form.back"), off=walk.beside(turn, -1) is None),
                Action("next", t("form.next")),
            ]
            card.draw("workshop", t, handle, asking.question(study, walk, turn, t, named=True), actions)
        else:
            more = [Action("open", t("ask.to_open"), "primary")] if walk.first_open() else []
            lines = [t("ask.some_open" if more else "ask.all_answered")]
            card.draw("workshop", t, handle, None, [*more, Action("back", t("form.review"))], lines=lines)
