"""The page that an expert's link opens. It has no menu, and its session never holds the study or its address."""

import json
import logging
from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import streamlit as st

from pages.parts import hosting, show, sidebar, state
from pages.parts.asking import card
from pages.parts.asking.card import Action, Event
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.store import Limits, Missing, StoreError
from rbm.store.values import COMMENT, PROFILE, SUGGESTION, Form
from rbm.study.kinds import Choice
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid
from rbm.topics.risk.edits.walk import UNASKED, Turn, Walk
from rbm.topics.risk.present import asking
from rbm.topics.risk.tables.experts import EXPERTS

PARAMETER = "answer"
_STYLE = """<style>
[data-testid=stHeader], [data-testid=stSidebar] {display: none}
[data-testid=stMainBlockContainer] {padding: .6rem .8rem 2rem; max-width: 42rem}
[data-testid=stMainBlockContainer] > div {gap: .4rem}
[data-testid=stMainBlockContainer] h1 {font-size: 1.15rem; padding: 0 0 .9rem}
[data-testid=stMainBlockContainer] [data-stale=true] {opacity: 1}
[data-testid=stForm] button {min-height: 46px}
</style>"""


@dataclass
class _Visit:
    """`screen` is welcome, questions, profile or suggest. Among the questions, no turn means that all are answered."""

    token: str
    form: Form
    walk: Walk
    turn: Turn | None
    screen: str
    version: int | None  # Of the study, when the form was read.
    gone: bool = False
    fault: str = ""  # These two are wording keys.
    status: str = ""
    came_from: str = "questions"

    @classmethod
    def at(cls, token: str) -> "_Visit":
        invitations = hosting.site().store.invitations
        version, form = invitations.version(token), invitations.open(token)
        walk = Walk(form.cards, [""], lambda turn: form.given.get((turn.mode, turn.question), UNASKED))
        return cls(token, form, walk, walk.first_open(), "questions" if form.given else "welcome", version)

    def save(self, mode: str, said: Mapping[str, str | None]) -> bool:
        """Whether it is now in the store."""
        try:
            hosting.site().store.invitations.reply(self.token, mode, said)
        except Missing:
            self.gone = True
        except StoreError as error:
            self.fault = "form.enough" if error.reason == "too_many_suggestions" else "form.not_saved"
        else:
            self.form.given.update({(mode, question): value for question, value in said.items()})
            self.status = "form.saved"
        return not (self.gone or self.fault)

    def handle(self, event: Event) -> None:
        self.fault = self.status = ""
        if not self.follow():
            return
        at, said = event.at if event.at and event.at in self.walk else None, dict[str, str | None]()
        if at:
            self.turn, self.screen = at, "questions"  # After a restart, the browser knows best where it is.
            said |= self.walk.answer(at, event.term) if event.action == "answer" else {}
            said |= {} if event.comment is None else {COMMENT: _text(event.comment)}
        elif event.action == "answer":  # Its mode has left the study.
            self.turn = self.walk.first_open()
        if at and said and not self.save(at.mode, said):
            return
        if event.action in ("answer", "next") and at:
            self.turn = self.walk.beside(at, 1) or self.walk.first_open()
        elif event.action == "back":
            self.turn = self.walk.beside(at, -1) or at
        elif event.action == "start":
            self.screen = "questions"
        elif event.action in ("profile", "suggest"):
            self.came_from, self.screen = self.screen, event.action
        elif event.action == "language":
            st.query_params["lang"] = state.address()["lang"] = "es" if state.language().code == "en" else "en"

    def follow(self) -> bool:
        """Take in what the owner has changed, and say whether the link still works.

        While the store is down, what is on screen can still be read.
        """
        try:
            if hosting.site().store.invitations.version(self.token) != self.version:
                now = _Visit.at(self.token)
                self.form, self.walk, self.version = now.form, now.walk, now.version
                self.turn = self.turn if self.turn and self.turn in self.walk else now.turn
        except StoreError as error:
            self.gone = isinstance(error, Missing)
        return not self.gone

    def leave(self) -> None:
        self.screen, self.fault = self.came_from, ""


def _text(typed: str) -> str | None:
    """Within the limit, and without what no database or spreadsheet can hold."""
    kept = "".join(letter for letter in typed[: Limits.comment] if letter >= " " or letter == "\n")
    return kept.encode(errors="replace").decode().strip() or None


def run(token: str) -> None:
    t = state.language()
    st.set_page_config(page_title=t("form.tab"), layout="centered")
    st.navigation([st.Page(lambda: None, title=t("form.tab"), url_path="answer")], position="hidden")
    st.html(_STYLE)
    _page(token)
    sidebar.rerun_on_reconnecting()


@st.fragment
def _page(token: str) -> None:
    """A tap runs only this."""
    t = state.language()
    try:
        _draw(token, t)
    except Exception:
        logging.getLogger("rbm").exception("an expert's page failed")
        show.error(t("form.failed"))


def _draw(token: str, t: Language) -> None:
    visit: _Visit | None = state.value("visit")
    try:
        if visit is None or visit.token != token or visit.gone:
            state.put("visit", visit := _Visit.at(token))
    except Missing:
        st.title(t("form.gone"), anchor=False)
        show.info(t("form.gone_text"))
        return
    except StoreError:
        st.title(t("form.down"), anchor=False)
        show.info(t("form.down_text"))
        st.button(t("store.retry"), type="primary", width="stretch")
        return
    st.title(show.md(visit.form.guide.setting("title") or t("form.tab")), anchor=False)
    if visit.screen in ("profile", "suggest"):
        (_profile if visit.screen == "profile" else _suggest)(visit, t)
    else:
        _card(visit, t)


def _card(visit: _Visit, t: Language) -> None:
    form, walk, turn = visit.form, visit.walk, visit.turn
    more = [Action(name, t(f"form.{name}"), "link") for name in ("suggest", "profile", "language")]
    status, fault = (key and t(key) for key in (visit.status, visit.fault))
    draw = partial(card.draw, "form", t, visit.handle, links=more, fault=fault)
    if visit.screen == "welcome" and turn:
        task = t(
            "form.task_again" if any(any(one.questions.values()) for one in form.cards) else "form.task",
            count=len(form.cards),
        )
        lines = [t("form.hello", expert=form.expert), task, t("form.how"), t("form.private")]
        draw(None, [Action("start", t("form.start"), "primary")], lines=[*lines, *filter(None, [status])])
    elif turn:
        actions = [
            Action("back", t("form.back"), off=walk.beside(turn, -1) is None),
            Action("next", t("form.next"), off=walk.said(turn) == UNASKED),
        ]
        comment = form.given.get((turn.mode, COMMENT)) or ""
        draw(asking.question(form.guide, walk, turn, t), actions, comment=comment, status=status)
    else:
        lines = [t("form.thanks", expert=form.expert), t("form.all_saved" if form.cards else "form.nothing")]
        draw(None, [Action("back", t("form.review"), off=not form.cards)], lines=lines)


def _suggest(visit: _Visit, t: Language) -> None:
    with st.form("suggest", border=False):
        typed = st.text_area(t("form.suggest_what"), max_chars=Limits.comment, height=140)
        if st.form_submit_button(t("form.send"), type="primary", width="stretch"):
            visit.fault = "" if (text := _text(typed)) else "form.blank"
            if text and visit.follow() and visit.save("", {SUGGESTION: text}):
                visit.leave()
                st.rerun()
        _foot(visit, t)


def _profile(visit: _Visit, t: Language) -> None:
    show.text(t("form.profile_about"))
    with st.form("profile", border=False):
        said, refused = dict[str, str | None](), []
        for column in map(EXPERTS.column, PROFILE):
            kind, label = column.kind, t.show(column.label)
            before = json.loads(visit.form.given.get(("", column.name)) or "null")
            if isinstance(kind, Choice):
                index, word = list(kind.labels).index(before) if before else None, partial(kind.text, language=t.code)
                typed = st.selectbox(label, list(kind.labels), index, word, placeholder=t("common.choose"))
            else:
                typed = st.text_input(label, "" if before is None else kind.text(before, t.code), max_chars=20)
            try:
                if (value := kind.parse(typed, ON_SCREEN[t.code]) if typed else None) not in (None, before):
                    said[column.name] = json.dumps(value)
            except Invalid as invalid:
                refused.append(f"{label}: {cause(invalid.at(None, None, column.name, typed), t)}")
        if st.form_submit_button(t("form.send"), type="primary", width="stretch"):
            visit.fault = ""
            if not refused and visit.follow() and (not said or visit.save("", said)):
                visit.leave()
                st.rerun()
            for words in refused:
                show.error(words)
        _foot(visit, t)


def _foot(visit: _Visit, t: Language) -> None:
    if visit.gone:
        st.rerun()
    if visit.fault:
        show.error(t(visit.fault))
    st.form_submit_button(t("form.back"), on_click=visit.leave, width="stretch")
