"""The short form that makes a first comparison: the machine that is owned against a new one."""

import re
from collections.abc import Sequence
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
# Each box by the column that reads it: those of a machine, and those of the study.
_BOXES = {
    "investment": TABLES["options"].column("investment"),
    "horizon": TABLES["options"].column("horizon"),
    **dict.fromkeys(_LINES, TABLES["costs"].column("amount")),
    "option": TABLES["options"].column("option"),
    "increase": TABLES["costs"].column("growth_optimistic"),
    "resale_decline": TABLES["options"].column("resale_decline"),
}
_RENT = ("rental_price", "rental_days")
_SHARED = {name: SETTINGS[name] for name in (*_RENT, "discount_rate", "currency")}
_NEEDED = ("investment", "horizon", "discount_rate", "currency")
_WITH_MONEY = ("consequences", "strategy", "work_orders", "measures")
_SLOT = "first form"
_UNIT = re.compile(r"(?<=\d)\s*(years?|a[ñn]os?|days?|d[ií]as?)\s*$", re.IGNORECASE)
_CURRENCY_CODE = re.compile(r"\s*[a-z]{3}\s*")


def _key(part: str, box: str) -> str:
    return f"costs.first.{part}.{box}"


def _label(part: str, box: str, t: Language) -> str:
    return t(f"costs.first.{part}.{box}" if part in _MACHINES and box in _NEEDED else f"costs.first.{box}")


def _read(key: str, column: Column, t: Language, answer: Notation | None) -> object:
    """A box's value, which may repeat the unit of its label. `answer` settles a doubt alone."""
    text, kind = state.value(key) or "", column.kind
    if (unit := _UNIT.search(text)) and column.name == ("rental_days" if unit[1][0] in "dD" else "horizon"):
        text = text[: unit.start()]
    if column.name == "currency" and _CURRENCY_CODE.fullmatch(text):
        text = text.upper()
    try:
        return inputs.read(kind, text, ON_SCREEN[t.code])
    except Invalid:
        if answer is None:
            raise
    value = inputs.read(kind, text, answer)
    state.put(key, kind.text(value, t.code))
    return value


def _submit(t: Language, answer: Notation | None = None) -> None:
    refused, rents = list[tuple[str, Problem]](), any((state.value(_key("study", box)) or "").strip() for box in _RENT)

    def parse(part: str, box: str, column: Column) -> object:
        try:
            value = _read(_key(part, box), column, t, answer)
            if value is None and (box in _NEEDED or (rents and box in _RENT)):
                raise Invalid("required")
        except Invalid as invalid:
            label = " · ".join([*([t(f"costs.first.{part}.title")] if part in _MACHINES else ()), _label(part, box, t)])
            refused.append((label, invalid.at(None, None, None, state.value(_key(part, box)))))
            return None
        return value

    read = {machine: {box: parse(machine, box, column) for box, column in _BOXES.items()} for machine in _MACHINES}
    settings = {name: parse("study", name, column) for name, column in _SHARED.items()}
    if not refused:
        compared = _compared(state.study(), read, t).replace(settings=settings)
        refused += [("", problem) for problem in inputs.apply(compared)]
    state.workspace().scratch[_SLOT] = refused
    for machine, box in () if refused else product(_MACHINES, _BOXES):  # Else another study would open with them.
        state.put(_key(machine, box), "")
    show.open_tab("costs", "compare")


def _compared(study: Study, read: dict[str, dict[str, object]], t: Language) -> Study:
    options, lines = [], []
    for machine, cells in read.items():
        name = cells["option"] or t(f"costs.first.{machine}.title")
        same = {column: cells[column] for column in ("investment", "horizon", "resale_decline")}
        options.append({"option": name, "owned": machine == "old", **same})
        for category in (category for category in _LINES if cells[category] is not None):
            rise = cells["increase"] if category == "maintenance" else None
            lines.append({"option": name, "category": category, "amount": cells[category], "growth_optimistic": rise})
    return study.replace({"options": Table.from_rows(options), "costs": study.table("costs").with_rows(lines)})


def _machines(boxes: Sequence[str], t: Language) -> None:
    for machine, area in zip(_MACHINES, st.columns(2, gap="large"), strict=True):
        with area:
            st.markdown(f"**{t(f'costs.first.{machine}.title')}**")
            for pair in zip(boxes[::2], boxes[1::2], strict=True):
                for box, place in zip(pair, st.columns(2, vertical_alignment="bottom"), strict=True):
                    hint, key = None if box in _NEEDED else t("costs.first.optional"), _key(machine, box)
                    place.text_input(_label(machine, box, t), key=key, placeholder=hint, persist_state="session")


@visitor.only(visitor.EDIT)
def draw(study: Study, t: Language) -> None:
    with st.form("costs.first"):
        _machines(list(_BOXES)[:4], t)
        for (name, column), area in zip(_SHARED.items(), st.columns(4, vertical_alignment="bottom"), strict=True):
            # A study with no money in it yet has only the default currency, which nobody chose.
            unchosen = name == "currency" and name not in study.settings and not any(map(study.has, _WITH_MONEY))
            value = None if unchosen else study.setting(name)
            area.text_input(
                _label("study", name, t),
                "" if value is None else column.kind.text(value, t.code),
                key=_key("study", name),
                placeholder=t("costs.first.if_rented") if name in _RENT else "USD, COP, MXN…" * (name == "currency"),
                help=show.md(t.show(column.help)) if name == "discount_rate" else None,
            )
        with st.expander(t("costs.first.more")):
            _machines(list(_BOXES)[4:], t)
        st.form_submit_button(t("costs.first.compare"), key="costs.start", type="primary", on_click=_submit, args=(t,))
    refused: list[tuple[str, Problem]] = state.workspace().scratch.get(_SLOT, [])
    if refused:
        show.error("\n".join(f"{label}: {cause(p, t)}" if label else describe(p, t) for label, p in refused))
        ambiguity.ask((problem for _, problem in refused), lambda _, notation: _submit(t, notation), t, "costs.first")
