"""One sound study that has rows of its own in every table: the examples together, and made-up rows for the rest."""

from rbm.examples import EXAMPLES, example
from rbm.study.edits import settled
from rbm.study.model import Study
from rbm.study.schema import TABLES
from rbm.topics.assets.edits import with_assets_compared
from rbm.topics.review import analysis as review
from tests.support import attempt


def full_study():
    study = Study()
    for name in reversed(EXAMPLES):
        study = study.replace((own := example(name, as_written=True)).tables, own.settings)
    added, _ = attempt(
        energy_costs=[{"name": "Motor", "kw": 11, "hours_per_day": 2.5, "days_per_month": 22, "tariff": 800}],
        labour_costs=[{"name": "Greasing", "people": 2, "hours": 12, "rate": 15_000, "recharged": "no"}],
        saved_scenarios=[{"name": "Dearer", "rental_price": 450_000, "scenario": "pessimistic"}],
        calendar_events=[{"uid": "12e4", "summary": "Grease", "exported": 2, "first_day": "2027-01-04"}],
        strategy=[{"code": "MF05", "hidden": "no", "harm": "production", "warning_time": "6 weeks", "shape": 2.5}],
        done_tasks=[
            {"done_on": "2026-11-30", "task": "Run the drop test", "codes": "MF97; MF100", "every": "3 months"}
        ],
        first_dates=[{"first_due": "2027-01-11", "task": "Check clamp torque", "codes": "MF194", "every": "monthly"}],
        answers_taken=[{"invitation": "i0123456789", "taken": 7}],
        drafts=[{"table": "costs", "change": '{"was": null, "now": {"name": "Grease", "amount": "lots"}}'}],
        clashes=[{"table": "settings", "change": '{"was": {"currency": "COP"}, "now": {"currency": "EUR"}}'}],
        file_layouts=[{"headings": "was | arg", "about": "column", "which": "arg", "means": "severity"}],
        last_uploads=[{"table": "modes", "row": "m0", "cells": '{"severity": "7"}'}],
        resale=[{"option": "A", "year": 5, "value": 48_036_757}],
        lives=[{"code": "MF05", "age": 410.5, "failed": "yes", "entry_age": 20, "count": 2}],
        exchange_rates=[{"currency": "EUR", "per_unit": 0.0002}],
        chosen_figures=[{"figure": "rate", "code": "MF05", "counts": "typed"}],
        news=[{"about": "zone", "subject": "MF05", "was": "critical", "now": "non-critical"}],
        assets_hotel=[{"asset": "Sauna", "frequency": 2, "consequence": 3, "detectability": 2}],
    )
    tables = {
        **added.tables,
        **dict.fromkeys(("probability_confidence", "severity_confidence"), study.table("confidence")),
    }
    for name, spec in TABLES.items():
        if spec.defaults:  # In another order, they count as the study's own.
            rows = list(range(len(spec.defaults)))
            tables[name] = spec.default_table.take([*rows[:-2], rows[-1], rows[-2]])
    study = with_assets_compared(study.replace(tables, {"currency": "COP"}), criterion="cost")
    first = review.groups(study)[0]
    return review.accept(settled(study), first.rule.id, [first.open[0].subject], "Made-up reason: revisado y aceptado")
