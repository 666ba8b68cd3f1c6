"""The study's own cost inputs, edited in place."""

import streamlit as st

from pages.parts import editor, inputs, rates, show, visitor, what_if
from rbm.present.language import Language
from rbm.study import edits
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.costs.analysis.options import failure_losses
from rbm.topics.costs.edits import with_inflation
from rbm.topics.costs.present import answers, listings
from rbm.topics.costs.tables.specs import TAX_LIVES

_RATES = (
    ("rental_price", "rental_days", "rental_growth", "rental_growth_pessimistic"),
    ("discount_rate", "inflation", "scenario", "horizon"),
    ("currency", "tax_rate", "tax_loss_offset"),
)
_IN_SIGHT = ("option", "name", "category", "amount", "first_year", "last_year", "increase", "growth_optimistic")
_GROUPS = ("options", "costs", "resale", "rates", "landed_costs", "energy_costs", "labour_costs", "failures")


def draw(study: Study, t: Language) -> None:
    group = inputs.pick(
        t("costs.which_inputs"),
        _GROUPS,
        lambda name: t(f"costs.group.{name}"),
        "costs.inputs",
        width=320,
    )
    with st.container():
        if tried := what_if.words(t):
            show.caption(t("costs.what_if_in_force", values=tried))
    if group == "rates":
        for names, column in zip(_RATES, st.columns(len(_RATES)), strict=True):
            with column:
                for name in names:
                    inputs.setting(name, t, label=t("costs.rent_a_day") if name == "rental_price" else None)
        if with_inflation(study) is not study:
            inputs.action(t("costs.follow_inflation"), with_inflation, t, "costs.follow_inflation")
    elif group == "failures":
        inputs.setting("charge_failure_losses", t, width=360)
        show.info(answers.failures(study, t))
        with st.container():
            rates.ask(study, t, failure_losses(study).without_rate)
        if study.has("options"):
            columns = ("option", "description", "failure_factor")
            editor.table("options", t, key="failure_factors", columns=columns, fixed=True, locked=columns[:2])
    else:
        _table(study, group, t)


def _table(study: Study, name: str, t: Language) -> None:
    editor.hint(t, t.show(TABLES[name].help))
    if name == "landed_costs":
        inputs.setting("exchange_rate", t, width=260)
    editor.table(name, t, first=_IN_SIGHT if name == "costs" else (), without=["failure_factor"])
    if name not in ("costs", "resale"):
        show.text("\n".join(listings.calculated(study, t, "landed_costs" if name == "options" else name)))
    if name == "options" and study.has(name):
        _tax_lives(study, t)
    if name == "landed_costs":
        typed = dict(zip(study.table("options")["option"], study.table("options")["investment"], strict=True))
        for option in study.table(name)["option"]:
            if typed[option] is not None:
                _set_cell(t("costs.use_landed", name=option), option, {"investment": None}, t, f"costs.use.{option}")


def _set_cell(label: str, option: str, cells: dict[str, float | None], t: Language, key: str) -> None:
    inputs.action(label, lambda study: edits.with_row(study, "options", {"option": option}, cells), t, key)


@visitor.only(visitor.EDIT)
def _tax_lives(study: Study, t: Language) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        asset = inputs.pick(
            t("costs.tax_lives"),
            list(TAX_LIVES),
            lambda kind: f"{t.show(kind)}: {t('costs.horizon', years=TAX_LIVES[kind])}",
            "costs.tax_life",
            help=t("costs.tax_lives_help"),
            width=320,
        )
        option = inputs.pick(t("costs.for"), study.table("options")["option"], str, "costs.life_of", width=200)
        _set_cell(t("costs.set_life"), option, {"life": float(TAX_LIVES[asset])}, t, "costs.set_life")
