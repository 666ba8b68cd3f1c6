"""What the files will do to the open study, and the user's word on the modes that are unsure."""

from collections.abc import Sequence

import streamlit as st

from pages.parts import inputs, show, state
from pages.parts.upload import uploading
from rbm.importing import Reading, explain_changes
from rbm.importing.register import Changes
from rbm.present.language import Language
from rbm.study.last_upload import Conflict
from rbm.study.model import Study
from rbm.topics.risk.edits.revision import Revision

_QUESTIONS_SHOWN = 10
_NEW = -1


def preview(reading: Reading, study: Study, t: Language) -> int:
    """Gives the number of rows that the user has yet to decide on."""
    changes = reading.changes
    if changes is None and "actions" in reading.tables and study.has("actions"):
        _plan_choice(t)
    if not (changes and changes.revision.undecided) and (tasks := explain_changes.tasks(reading, study, t)):
        show.info(tasks)
    if replaced := explain_changes.replaced(reading, study, t):
        show.warning(replaced)
    if changes is None or not changes.revision.old:
        return _conflicts(reading.conflicts, t)
    _changes(changes, reading.conflicts, t)
    if undecided := len(changes.revision.undecided):
        show.caption(t("revision.undecided", count=undecided))
    return undecided or _conflicts(reading.conflicts, t)


def _conflicts(conflicts: Sequence[Conflict], t: Language) -> int:
    """A question for each row that both the user and the file have changed. Those still open come first."""
    upload = uploading.current()
    said = upload.options.take_file
    waiting = [one for one in conflicts if one.id not in said]

    def take(ids: Sequence[str], file: bool) -> None:
        upload.answer(take_file={**said, **dict.fromkeys(ids, file)})

    if conflicts:
        show.heading(t("conflict.title"))
    for one in conflicts if len(conflicts) <= _QUESTIONS_SHOWN else waiting[:_QUESTIONS_SHOWN]:
        question, *answers = explain_changes.conflict(one, t)
        widget = f"upload.{upload.round}.conflict.{one.id}.{said.get(one.id)}.{t.code}"
        st.radio(
            show.md(question),
            (False, True),
            int(said[one.id]) if one.id in said else None,
            format_func=dict(zip((False, True), map(show.md, answers), strict=True)).__getitem__,
            key=widget,
            on_change=lambda own=one.id, widget=widget: take([own], state.value(widget)),
        )
    with st.container(horizontal=True):
        for file, way in enumerate(("mine", "file")) if len(waiting) > 1 else ():
            st.button(
                t(f"conflict.all_{way}"),
                f"upload.all_{way}",
                on_click=take,
                args=([one.id for one in waiting], bool(file)),
            )
    return len(waiting)


def _plan_choice(t: Language) -> None:
    upload = uploading.current()
    widget = f"upload.{upload.round}.replace_plan.{upload.options.replace_plan}.{t.code}"
    st.radio(
        show.md(t("upload.plan_way")),
        (False, True),
        int(upload.options.replace_plan),
        format_func=lambda whole: show.md(t("upload.plan_replace" if whole else "upload.plan_add")),
        key=widget,
        on_change=lambda: upload.answer(replace_plan=state.value(widget)),
    )


def _changes(changes: Changes, conflicts: Sequence[Conflict], t: Language) -> None:
    upload, revision = uploading.current(), changes.revision
    show.heading(t("revision.title"))
    widget = f"upload.{upload.round}.way.{revision.way}.{revision.ways}.{t.code}"
    st.radio(
        show.md(t("revision.way")),
        revision.ways,
        revision.ways.index(revision.way),
        format_func=lambda way: show.md(t(f"revision.ways.{way}")),
        key=widget,
        on_change=lambda: upload.answer(way=state.value(widget)),
    )
    figures, listing = explain_changes.overview(changes, t, conflicts)
    with st.container():
        show.figures(figures)
    with st.container():
        if revision.unsure:
            _questions(revision, t)
    with st.container():
        if lost := explain_changes.losses(changes, t):
            show.warning(lost)
    if not revision.undecided:
        show.text(t("revision.summary", count=len(revision.codes) + len(revision.kept)))
    if listing:
        show.table(listing, t)
    elif not conflicts:
        show.caption(t("revision.nothing"))


def _decide(revision: Revision, choices: dict[int, int]) -> None:
    """An earlier answer that named the same mode of the study is withdrawn."""
    upload, codes = uploading.current(), revision.incoming.modes["code"]
    given = {codes[row]: None if rival == _NEW else revision.old["code"][rival] for row, rival in choices.items()}
    taken = set(given.values()) - {None}
    upload.answer(same_modes={new: old for new, old in upload.options.same_modes.items() if old not in taken} | given)


def _likeliest(revision: Revision) -> dict[int, int]:
    choices, taken = {}, set(revision.pairs.values())
    for row in revision.undecided:
        choices[row] = next((rival for rival in revision.unsure[row] if rival not in taken), _NEW)
        taken.add(choices[row])
    return choices


def _questions(revision: Revision, t: Language) -> None:
    rows, start = list(revision.unsure), 0
    show.info(t("revision.decide", count=len(rows)))
    if len(rows) > _QUESTIONS_SHOWN:
        start = inputs.pick(
            t("revision.page"),
            range(0, len(rows), _QUESTIONS_SHOWN),
            lambda first: f"{first + 1}–{min(first + _QUESTIONS_SHOWN, len(rows))}",
            f"upload.unsure.{uploading.current().round}",
            width=200,
        )
    for row in rows[start : start + _QUESTIONS_SHOWN]:
        _question(revision, row, t)
    if len(revision.undecided) > 1:
        with st.container(horizontal=True):
            for key, label, choices in (
                ("upload.all_same", t("revision.all_same"), _likeliest(revision)),
                ("upload.all_new", t("revision.all_new"), dict.fromkeys(revision.undecided, _NEW)),
            ):
                st.button(show.md(label), key, on_click=_decide, args=(revision, choices))


def _question(revision: Revision, row: int, t: Language) -> None:
    def named(rival: int) -> str:
        if rival == _NEW:
            return show.md(t("revision.another"))
        mode = revision.old.rows[rival]
        return show.md(t("revision.same_as", mode=f"{mode['code']} · {explain_changes.name(mode, cause=True)}"))

    options = (*revision.unsure[row], _NEW)
    chosen = None if row in revision.undecided else options.index(revision.pairs.get(row, _NEW))
    widget = f"upload.{uploading.current().round}.same.{row}.{options}.{chosen}.{t.code}"
    st.radio(
        show.md(t("revision.which", mode=explain_changes.as_in_sheet(revision, row))),
        options,
        chosen,
        format_func=named,
        key=widget,
        on_change=lambda: _decide(revision, {row: state.value(widget)}),
    )
