"""The short form that makes a first comparison: the machine that is owned against a new one."""

import re
from itertools import product

import streamlit as st

from pages.parts import ambiguity, inputs, show, state, visitor
from rbm.present.language import Language
from rbm.present.problems import cause, describe
from rbm.study.declare import Column
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN, Notation
from rbm.study.problems import Invalid, Problem
from rbm.study.schema import SETTINGS, TABLES
from rbm.study.table import Table

_MACHINES = ("old", "new")
_LINES = ("maintenance", "energy", "other")
# Each box by the column that reads it.
_BOXES = {
    "option": TABLES["options"].column("option"),
    "investment": TABLES["options"].column("investment"),
    "horizon": TABLES["options"].column("horizon"),
    **dict.fromkeys(_LINES, TABLES["costs"].column("amount")),
    "increase": TABLES["costs"].column("increase"),
    "resale_decline": TABLES["options"].column("resale_decline"),
}
_RISES = ("increase", "growth_optimistic")
_NEEDED = ("option", "investment", "horizon")
_WITH_MONEY = ("consequences", "strategy", "work_orders", "measures")
_SLOT = "first form"
_YEARS = re.compile(r"(?<=\d)\s*(years?|a[ñn]os?)\s*$", re.IGNORECASE)
_BARE_PERCENT = re.compile(r"\s*[1-9]\d?([.,]\d\d?)?\s*")
_CURRENCY_CODE = re.compile(r"\s*[a-z]{3}\s*")


def _key(machine: str, box: str) -> str:
    return f"costs.first.{machine}.{box}"


def _label(machine: str, box: str, t: Language) -> str:
    return t(f"costs.first.{machine}.{box}" if box in _NEEDED else f"costs.first.{box}")


def _read(key: str, column: Column, t: Language, answer: Notation | None) -> object:
    """A box's value. Its label gives its unit, so "25" is 25% and "15 years" is 15. `answer` settles a doubt alone."""
    text, kind = _YEARS.sub("", state.value(key) or ""), column.kind
    if column.name in ("discount_rate", "resale_decline") and _BARE_PERCENT.fullmatch(text):
        text += "%"
    try:
        return kind.parse(
            text.upper() if _CURRENCY_CODE.fullmatch(text) and column.name == "currency" else text, ON_SCREEN[t.code]
        )
    except Invalid:
        if answer is None:
            raise
    value = kind.parse(text, answer)
    state.put(key, kind.text(value, t.code))
    return value


def _submit(t: Language, answer: Notation | None = None) -> None:
    read, refused = {machine: dict[str, object]() for machine in _MACHINES}, list[tuple[str, Problem]]()

    def parse(key: str, label: str, column: Column, needed: bool) -> object:
        try:
            if (value := _read(key, column, t, answer)) is None and needed:
                raise Invalid("required")
        except Invalid as invalid:
            refused.append((label, invalid.at(None, None, None, state.value(key))))
            return None
        return value

    for machine, box in product(_MACHINES, _BOXES):
        label = f"{t(f'costs.first.{machine}.title')} · {_label(machine, box, t)}"
        as_rate = box == "increase" and "%" in (state.value(_key(machine, box)) or "")
        column = TABLES["costs"].column("growth_optimistic") if as_rate else _BOXES[box]
        read[machine][column.name if as_rate else box] = parse(_key(machine, box), label, column, box in _NEEDED)
    names = ("currency", "discount_rate")
    settings = {name: parse(_key("study", name), t.show(SETTINGS[name].label), SETTINGS[name], True) for name in names}
    if not refused:
        refused += [
            ("", problem) for problem in inputs.apply(_compared(state.study(), read).replace(settings=settings))
        ]
    state.workspace().scratch[_SLOT] = refused
    for machine, box in () if refused else product(_MACHINES, _BOXES):  # Else another study would open with them.
        state.put(_key(machine, box), t(f"costs.first.{machine}.title") if box == "option" else "")
    show.open_tab("costs", "inputs" if refused else "when")


def _compared(study: Study, read: dict[str, dict[str, object]]) -> Study:
    options, lines = [], []
    for machine, cells in read.items():
        options.append({name: cells[name] for name in (*_NEEDED, "resale_decline")} | {"owned": machine == "old"})
        for category in _LINES:
            rise = {name: cells.get(name) if category == "maintenance" else None for name in _RISES}
            if cells[category] is not None or rise["increase"]:
                amounts = {"amount": cells[category] or 0.0, **rise}
                lines.append({"option": cells["option"], "category": category, **amounts})
    return study.replace({"options": Table.from_rows(options), "costs": study.table("costs").with_rows(lines)})


@visitor.only(visitor.EDIT)
def draw(study: Study, t: Language) -> None:
    with st.form("costs.first"):
        for machine, area in zip(_MACHINES, st.columns(2, gap="large"), strict=True):
            with area:
                st.markdown(f"**{t(f'costs.first.{machine}.title')}**")
                boxes = list(_BOXES)
                for pair in zip(boxes[::2], boxes[1::2], strict=True):
                    for box, place in zip(pair, st.columns(2, vertical_alignment="bottom"), strict=True):
                        name = t(f"costs.first.{machine}.title") if box == "option" else ""
                        hint = t("costs.first.optional") if box not in _NEEDED else None
                        place.text_input(
                            _label(machine, box, t),
                            name,
                            key=_key(machine, box),
                            placeholder=hint,
                            persist_state="session",
                        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            # A study with no money in it yet has only the default currency, which nobody chose.
            currency = study.settings.get("currency") or ("COP" if any(map(study.has, _WITH_MONEY)) else "")
            st.text_input(
                t.show(SETTINGS["currency"].label),
                currency,
                key=_key("study", "currency"),
                placeholder="USD, COP, MXN…",
                width=170,
            )
            rate = SETTINGS["discount_rate"]
            shown, meaning = rate.kind.text(study.setting("discount_rate"), t.code), show.md(t.show(rate.help))
            st.text_input(t.show(rate.label), shown, key=_key("study", "discount_rate"), help=meaning, width=170)
            st.form_submit_button(
                t("costs.first.compare"),
                key="costs.start",
                type="primary",
                on_click=_submit,
                args=(t,),
            )
    refused: list[tuple[str, Problem]] = state.workspace().scratch.get(_SLOT, [])
    if refused:
        show.error("\n".join(f"{label}: {cause(p, t)}" if label else describe(p, t) for label, p in refused))
        ambiguity.ask((problem for _, problem in refused), lambda _, notation: _submit(t, notation), t, "costs.first")
