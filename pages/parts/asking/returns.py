"""What has come back through the experts' links: how much, their remarks, and what a later round changed."""

import json
from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

import streamlit as st

from pages.parts import hosting, inputs, show, state
from rbm.present.language import Language
from rbm.store.values import COMMENT, PROFILE, SUGGESTION, Invitation, Reply
from rbm.study import ids
from rbm.topics.risk.analysis import rounds
from rbm.topics.risk.edits import forms, lasting_keys
from rbm.topics.risk.edits.forms import Asked
from rbm.topics.risk.edits.starting import with_modes
from rbm.topics.risk.present import asking
from rbm.topics.risk.present.asking import Remark
from rbm.topics.risk.present.modes import code_name
from rbm.topics.risk.tables.experts import EXPERTS

_OFFERED = 12  # Suggestions with a button of their own at one time.


class Returned(NamedTuple):
    """Of the `total` modes that it asks about, `done` have every answer."""

    invitation: Invitation
    expert: str
    asked: Asked
    replies: list[Reply]
    done: int
    total: int


def gathered(owner: str, invitations: Sequence[Invitation]) -> list[Returned]:
    """Those of today's experts, the last round first. Only what has changed is read again. Raises StoreError."""
    study, found = state.study(), []
    experts, codes = (lasting_keys.names(study, table) for table in ("experts", "modes"))
    read = state.remember("replies", dict[str, tuple[int, Asked, list[Reply]]])
    for invitation in (invitation for invitation in invitations if invitation.expert in experts):
        name, store = invitation.id, hosting.site().store.invitations
        if name not in read or read[name][0] != invitation.serial:
            asked = read[name][1] if name in read else store.asked(owner, name)
            read[name] = (invitation.serial, asked, store.replies(owner, name))
        _, asked, replies = read[name]
        given = {(reply.mode, reply.question) for reply in replies}
        modes = {mode: questions for mode in codes if (questions := forms.questions(asked, mode))}
        done = sum(all((mode, question) in given for question in questions) for mode, questions in modes.items())
        found.append(Returned(invitation, experts[invitation.expert], asked, replies, done, len(modes)))
    order = study.table("experts")["expert"]
    return sorted(found, key=lambda returned: (-returned.invitation.round, order.index(returned.expert)))


def changes(back: Sequence[Returned], t: Language) -> None:
    if back and (last := back[0].invitation.round) > 1:
        asked = {r.invitation.expert: r.asked for r in back if r.invitation.round == last}
        if any(r.done for r in back if r.invitation.round == last) and (found := rounds.changes(state.study(), asked)):
            show.heading(t("ask.changes_title", number=last))
            show.text(asking.changes_sentence(found, t))
            show.table(asking.changes(state.study(), found, t), t, key="ask.changes", row_height=50)


def _remarks(returned: Returned, t: Language) -> Iterator[Remark]:
    study, profile = state.study(), []
    codes = lasting_keys.names(study, "modes")
    for _, mode, question, value in returned.replies:
        if value and question == COMMENT:
            yield Remark(returned.expert, code_name(study, codes[mode]) if mode in codes else t("ask.deleted"), value)
        elif value and question == SUGGESTION:
            yield Remark(returned.expert, t("ask.suggestion"), value)
        elif value and question in PROFILE:
            column = EXPERTS.column(question)
            profile.append(f"{t.show(column.label)}: {column.kind.text(json.loads(value), t.code)}")
    if profile:
        yield Remark(returned.expert, t("ask.own_profile"), "; ".join(profile))


def remarks(back: Sequence[Returned], t: Language) -> None:
    if not (found := [remark for returned in back for remark in _remarks(returned, t)]):
        return
    show.heading(t("ask.remarks"))
    show.table(asking.remarks(found, t), t, key="ask.remarks", row_height=56)
    suggested = dict.fromkeys(" ".join(remark.text.split()) for remark in found if remark.about == t("ask.suggestion"))
    listed = set(state.study().table("modes")["failure_mode"])
    for text in [text for text in suggested if text not in listed][:_OFFERED]:
        with st.container(horizontal=True, vertical_alignment="center"):
            add = partial(with_modes, rows=[{"failure_mode": text}])
            inputs.action(t("ask.add_mode"), add, t, f"ask.add.{ids.mark(text)}", icon=":material/add:")
            st.markdown(show.md(text), width="stretch")
