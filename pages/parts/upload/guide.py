"""The guided step: the user's own sheet in colours, and the words, questions and horizon that are left to explain."""

from collections.abc import Callable, Sequence
from html import escape
from typing import TypeVar

import streamlit as st

from pages.parts import show, state
from pages.parts.upload import uploading
from rbm.importing import Reading, explain
from rbm.importing.account import LACKING, Account
from rbm.importing.layout import IGNORE, RESPONSES, Correction
from rbm.importing.orders.rows import BLANK_DATE
from rbm.importing.ratings import CHOICES
from rbm.importing.responses import QUESTION
from rbm.present.language import Language
from rbm.study.schema import TABLES
from rbm.study.text import short
from rbm.topics.risk.tables.surveys import SURVEY_NAMES, TERMS

ASKED = (
    "other_scale",
    "which_ranks",
    "which_terms",
    "which_lines",
    "which_costs",
    "which_intervals",
    "which_days",
    "which_horizon",
    "no_code_in_question",
)
QUESTIONS = (
    *ASKED,
    "not_recognised",
    "of_no_use",
    "which_survey",
    "ambiguous_date",
    "ambiguous_number",
)  # No fault of the file.
_Place = TypeVar("_Place")
_STYLE = """<style>
.rbm-sheet {max-height: 26rem; overflow: auto; font-size: .82rem}
.rbm-sheet table {border-collapse: collapse}
.rbm-sheet td, .rbm-sheet th {border: 1px solid #8884; padding: .15rem .5rem; white-space: pre; text-align: left}
.rbm-sheet .used {background: #0072B226}
.rbm-sheet .merged {background: #7B61C940}
.rbm-sheet .heading {background: #0072B212; font-weight: 600}
.rbm-sheet .aside {background: #88888822; opacity: .75}
.rbm-sheet .lost {background: #E69F0055}
</style>"""


def sheet(layout: Account, reading: Reading, t: Language) -> None:
    """What became of each row and column. Every colour is also said in words, beside the row or over the column."""
    top, *rows = explain.coloured(layout, reading.problems, t)

    def line(cells: list[explain.Cell], tag: str) -> str:
        return "<tr>" + "".join(f'<{tag} class="{tone}">{escape(text)}</{tag}>' for text, tone in cells) + "</tr>"

    st.markdown(f"**{show.md(explain.account_line(layout, t))}**")
    table = line(top, "th") + "".join(line(cells, "td") for cells in rows)
    st.html(f'{_STYLE}<div class="rbm-sheet" tabindex="0"><table>{table}</table></div>')
    partly = t("upload.some_rows", shown=len(rows), count=len(layout.fates)) if len(rows) < len(layout.fates) else ""
    show.caption(f"{t('upload.colours')} {partly}")


def _asks(layout: Account, *keys: str) -> bool:
    return any(problem.key in keys and not problem.warning for problem in layout.problems)


def answers(like: Sequence[Account], reading: Reading, t: Language) -> None:
    """One form for all that like sheets leave open, with the best guesses filled in. Once answered, it folds away."""
    layout, upload = next((x for x in like if _asks(x, *ASKED)), like[0]), uploading.current()
    key, said = layout.sheet.key, layout.correction
    words = {place: word for x in like for place, word in x.words.items() if word.role != LACKING}
    matched = layout.shape == RESPONSES and (_asks(layout, "no_code_in_question") or bool(said.names))
    timed = _asks(layout, "which_horizon") or said.horizon is not None
    if not (words or matched or timed):
        return
    name, proposal = f"upload.{upload.round}.guide.{hash((key, repr(upload.options), t))}", layout.proposal
    waiting = _asks(layout, *ASKED) or any(problem.key == "which_rank" for problem in layout.problems)
    frame = st.container() if waiting else st.expander(show.md(f"{t('upload.change_answers')}: {key}"))
    with frame, st.form(name):
        ranked = any(word.choices == CHOICES for word in words.values())
        show.caption(" ".join([f"{key}.", t("upload.words_hint"), *[t("upload.rank_hint")] * ranked]))
        questions = _questions(layout, reading, proposal, name, t) if matched else []
        steps = [int(word.text) for word in words.values() if word.text.isdecimal() and word.guess in TERMS]
        in_steps = waiting and len(steps) == len(words) > 0
        if in_steps:  # A scale in numbers is one question.
            highest = [int(word.text) for word in words.values() if word.guess == TERMS[-1]]
            show.text(t("confirm.scale", top=max(5, *steps, *highest)))
        with st.expander(t("confirm.each_number")) if in_steps else st.container():
            for role in dict.fromkeys(role for role, _ in words):
                st.markdown(f"**{show.md(t('upload.words_of', role=explain.word_group(layout, role, t)))}**")
                with st.container(horizontal=True):
                    for place, word in ((p, word) for p, word in words.items() if word.role == role):
                        meanings = {one: explain.meaning_name(word, one, t) for one in (*word.choices, IGNORE)}
                        label = t("upload.blank_cell") if word == BLANK_DATE else word.text
                        _select(label, meanings, layout.answer(word) or word.guess, f"{name}.{place}", t)
        if timed:
            st.number_input(
                t("upload.horizon"), 1, 100, said.horizon or proposal.horizon, key=f"{name}.years", width=330
            )

        def take() -> None:
            def given(places: list[_Place], widget: Callable[[_Place], str]) -> dict[_Place, str]:
                return {place: value for place in places if (value := state.value(f"{name}.{widget(place)}"))}

            roles, names = given(questions, "survey.{}".format), given(questions, "mode.{}".format)
            meant, years = given([*words], str), state.value(f"{name}.years")
            for one in like:
                upload.say(
                    one.sheet.key,
                    Correction(RESPONSES if matched else None, None, None, None, roles, names, meant, years),
                )

        st.form_submit_button(t("upload.confirm_answers"), on_click=take, type="primary")


def _select(label: str, options: dict[str, str], chosen: str | None, key: str, t: Language, new: bool = False) -> None:
    st.selectbox(
        show.md(short(label, 60)),
        list(options),
        list(options).index(chosen) if chosen in options else None,
        format_func=lambda option: options.get(option, option),
        placeholder=t("common.choose"),
        accept_new_options=new,
        key=key,
        width=380 if new else 230,
    )


def _questions(layout: Account, reading: Reading, proposal: Correction, name: str, t: Language) -> list[int]:
    """Each question's mode, which may be a new one, and its survey."""
    st.markdown(f"**{show.md(t('upload.questions'))}**")
    columns, names = layout.columns_of(QUESTION, *SURVEY_NAMES), {**proposal.names, **layout.names}
    modes = {code: code for code in names.values()}
    for row in reading.draft.table("modes").rows:
        modes[row["code"]] = " · ".join(dict.fromkeys(filter(None, (row["code"], short(row["failure_mode"])))))
    surveys = {survey: t.show(TABLES[survey].label) for survey in SURVEY_NAMES} | {IGNORE: t("meaning.ignore")}
    for column in columns:
        survey = proposal.roles.get(column, layout.roles[column])
        with st.container(horizontal=True):
            _select(layout.header.heading(column), modes, names.get(column), f"{name}.mode.{column}", t, new=True)
            chosen = layout.survey if survey == QUESTION else survey
            _select(t("surveys.which"), surveys, chosen, f"{name}.survey.{column}", t)
    return columns
