"""What is refused in the cost tables, and what is assumed with a warning."""

import math
from collections.abc import Iterator

from rbm.study.lookups.costs import foreign_part, horizon_of
from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.study.tables.costs.specs import LINE_TABLES


def _options(study: Study) -> Iterator[Problem]:
    imported = study.table("landed_costs")["option"]
    for row, option in enumerate(study.table("options").rows):
        if not (years := horizon_of(study, option)):
            yield Problem("horizon_needed", "options", row, "horizon")
        elif not study.setting("horizon") and not option["horizon"]:
            yield Problem("horizon_from_life", "options", row, "horizon", details={"years": years}, warning=True)
        if option["investment"] is None and option["option"] not in imported:
            yield Problem("investment_blank", "options", row, "investment", warning=True)
        elif option["investment"] is not None and option["option"] in imported:
            yield Problem("landed_unused", "options", row, "investment", warning=True)
        if option["depreciation"] == "units_of_production":
            blank = [name for name in ("units_per_year", "lifetime_units") if option[name] is None]
            yield from (Problem("units_needed", "options", row, name) for name in blank)
        elif (
            option["life"] is None
            and study.setting("tax_rate")
            and (option["purchase_cost"] or option["investment"]) != 0
        ):
            yield Problem("life_blank", "options", row, "life", warning=True)


def _lines(study: Study) -> Iterator[Problem]:
    if not study.has("options"):
        yield from (Problem("costs_without_options", name, warning=True) for name in LINE_TABLES if study.has(name))


def _landed(study: Study) -> Iterator[Problem]:
    for row, landed in enumerate(study.table("landed_costs").rows):
        if foreign_part(landed) < 0:
            yield Problem("discounts_too_large", "landed_costs", row, "discounts", landed["discounts"])
    if study.has("landed_costs") and study.setting("exchange_rate") is None:
        yield Problem("exchange_rate_needed", "settings", None, "exchange_rate")


def _revenue(study: Study) -> Iterator[Problem]:
    for blank, given in (("rental_days", "rental_price"), ("rental_price", "rental_days")):
        if study.setting(blank) is None and study.setting(given):
            yield Problem("revenue_incomplete", "settings", None, blank, warning=True)


def _discounting(study: Study) -> Iterator[Problem]:
    """Close to −100%, a long horizon's discount factors are beyond floating point."""
    longest = max((horizon_of(study, option) for option in study.table("options").rows), default=0)
    cases: list[tuple[str, int | None, float, int]] = [("settings", None, study.setting("discount_rate"), longest)]
    for row, saved in enumerate(study.table("saved_scenarios").rows):
        rate = cases[0][2] if saved["discount_rate"] is None else saved["discount_rate"]
        cases.append(("saved_scenarios", row, rate, saved["horizon"] or longest))
    for table, place, rate, years in cases:
        if -years * math.log10(1 + rate) > 100:
            yield Problem("rate_too_low", table, place, "discount_rate", details={"years": years})


def _ranges(study: Study) -> Iterator[Problem]:
    for row, span in enumerate(study.table("cost_ranges").rows):
        if span["low"] > span["high"]:
            yield Problem("range_order", "cost_ranges", row, "high")


CHECKS = (_options, _lines, _landed, _revenue, _discounting, _ranges)
