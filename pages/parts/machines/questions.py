"""What the record cannot settle by itself: one question at a time, and the doubts that remain."""

import math
from datetime import date, timedelta
from functools import partial

import streamlit as st

from pages.parts import inputs, show, state, visitor
from pages.parts.machines import orders
from rbm.present.language import Language
from rbm.present.problems import cause
from rbm.study.checks import check
from rbm.study.model import Study
from rbm.study.notation import ON_SCREEN
from rbm.study.problems import Invalid
from rbm.study.text import short
from rbm.topics.actions.lookups.machines import dials
from rbm.topics.fleet.edits import with_machine, with_meter_changed
from rbm.topics.fleet.tables import DIAL, MACHINES
from rbm.topics.history import present as history
from rbm.topics.history.analysis.cleaning import as_date, late_starts, log
from rbm.topics.history.lookups import exchange_rates, order_types
from rbm.topics.machines import present as machines
from rbm.topics.machines.analysis.proposals import accepted, proposals

_FAMILIES, _DOUBTS = 8, 30  # Offered for renaming; listed.


def _types(study: Study, t: Language) -> bool:
    if asking := any(kind.failure is None for kind in order_types(study)):
        orders.types(study, t)
    return asking


def _currency(study: Study, t: Language) -> bool:
    if name := next((name for name, rate in exchange_rates(study).items() if rate is None), None):
        question = t("machines.ask_rate", currency=name, own=study.setting("currency"))
        with st.container(border=True):
            inputs.cell("exchange_rates", {"currency": name}, "per_unit", t, label=question, help=None)
    return bool(name)


def _meter(study: Study, t: Language) -> bool:
    if not (dial := next((dial for dial in dials(study).values() if dial.meter.doubt), None)) or not dial.meter.doubt:
        return False
    before, after = (study.table("readings").take([dial.rows[place]]).rows[0] for place in dial.meter.doubt)
    first, second, key = date.fromisoformat(before["date"]), date.fromisoformat(after["date"]), f"meter.{dial.name}"

    # At its usual use, the new meter needed so long to show what it does, and the old one ran until then.
    use = dial.meter.use or 0
    ran = max((second - first).days - math.ceil(after["hours"] / use), 1) if use else 1
    day, last = first + timedelta(days=ran), before["hours"] + round(use * ran)

    def changed(now: Study) -> Study:
        old, new = (DIAL.parse(state.value(f"{key}.{name}"), ON_SCREEN[t.code]) for name in ("old_last", "new_first"))
        if old is None or new is None:
            raise Invalid("required")
        return with_meter_changed(now, dial.name, state.value(f"{key}.day").isoformat(), old, new)

    with st.container(border=True):
        figures = {"before": before["hours"], "after": after["hours"], "first": first, "second": second}
        show.text(t("machines.ask_meter", name=dial.name, **figures))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            st.date_input(t("machines.changed_on"), day, first, second, f"{key}.day", format="YYYY-MM-DD", width=150)
            for name, value in (("old_last", last), ("new_first", 0.0)):
                st.text_input(t(f"machines.{name}"), DIAL.text(value, t.code), key=f"{key}.{name}", width=250)
            inputs.action(t("machines.meter_changed"), changed, t, f"{key}.changed", type="primary")
        show.caption(t("machines.meter_slip"))
    return True


def _start(study: Study, t: Language) -> bool:
    if not (late := late_starts(study) if study.has("work_orders") else {}):
        return False
    place, day = next(iter(late.items()))
    name = log(study).assets[place] or ""

    def since(now: Study, when: str | None) -> Study:
        return with_machine(now, name, {"in_service_from": when}) if when else now

    with st.container(border=True):
        show.text(t("machines.ask_start", name=name, day=day))
        with st.container(horizontal=True, vertical_alignment="bottom"):
            inputs.entry(MACHINES.column("in_service_from"), None, since, t, f"start.{name}", width=220)
            for key, when in (("start_on", day), ("start_before", as_date(log(study).first))):
                inputs.action(
                    t(f"machines.{key}", day=day), partial(since, when=when.isoformat()), t, f"machines.{key}"
                )
        if len(late) > 1:
            show.caption(t("machines.more_questions", count=len(late) - 1))
    return True


def _list(study: Study, t: Language) -> bool:
    if not (found := proposals(study)):
        return False
    listed = set(study.table("machines")["family"])
    families = [name for name in dict.fromkeys(one.family for one in found) if name and name not in listed][:_FAMILIES]

    def accept(now: Study) -> Study:
        kind = MACHINES.column("family").kind
        named = {name: kind.parse(state.value(f"family.{name}", name), ON_SCREEN[t.code]) for name in families}
        return accepted(now, [one._replace(family=named.get(one.family or "", one.family)) for one in found])

    def details() -> None:
        show.table(machines.proposed(study, t), t, "machines.proposed", offered=False, height=250)
        with st.container(horizontal=True):
            for name in families:
                st.text_input(show.md(t("machines.family_name", name=short(name, 24))), name, key=f"family.{name}")
        show.caption(t("machines.proposed_help"))
        inputs.action(t("machines.accept"), accept, t, "machines.accept", type="primary")

    show.fold(t("machines.proposed", count=len(found)), details, ":material/playlist_add:")
    return True


def doubts(study: Study, t: Language) -> list[str]:
    readings = study.table("readings")
    said = list(history.cautions(study, t)) if study.has("work_orders") else []
    for problem in check(study):
        if problem.table == "readings" and problem.row is not None:
            said.append(f"{t.date(readings['date'][problem.row])}, {t.show(problem.value)}: {cause(problem, t)}")
        elif problem.key.startswith(("unknown_family", "machine_twice", "no_machine")):
            said.append(f"{problem.value}: {cause(problem, t)}")
    rest = [t("common.more", count=len(said) - _DOUBTS)] if len(said) > _DOUBTS else []
    return [*said[:_DOUBTS], *rest]


def draw(study: Study, t: Language) -> None:
    if visitor.may(visitor.EDIT):
        any(ask(study, t) for ask in (_types, _currency, _meter, _start, _list))
