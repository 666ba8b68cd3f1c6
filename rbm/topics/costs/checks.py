"""What is refused in the cost tables, and what is assumed with a warning."""

import math
from collections.abc import Iterator

from rbm.study.model import Study
from rbm.study.problems import Problem
from rbm.topics.costs.lookups import foreign_part, horizon_of
from rbm.topics.costs.tables.specs import LINE_TABLES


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


def _owned(study: Study) -> Iterator[Problem]:
    owned = [row for row, is_owned in enumerate(study.table("options")["owned"]) if is_owned]
    for row in owned[1:]:
        yield Problem(
            "two_owned", "options", row, "owned", details={"other": study.table("options")["option"][owned[0]]}
        )


def _years(study: Study) -> Iterator[Problem]:
    horizons = {row["option"]: horizon_of(study, row) for row in study.table("options").rows}
    for row, line in enumerate(study.table("costs").rows):
        first, every = line["first_year"] or 1, line["every_years"] or 1
        if line["last_year"] is not None and line["last_year"] < first:
            yield Problem("last_before_first", "costs", row, "last_year", line["last_year"], {"first": first})
            continue
        horizon = horizons.get(line["option"] or "") or max(horizons.values(), default=0)
        last = min(line["last_year"] or horizon, horizon)
        if horizon and (line["first_year"] or line["last_year"]) and math.ceil(first / every) * every > last:
            yield Problem("line_never_falls", "costs", row, "first_year", line["first_year"], warning=True)
        elif line["amount"] + (line["increase"] or 0) * (last - first) < 0:
            yield Problem("line_turns_negative", "costs", row, "increase", line["increase"], warning=True)
        elif line["increase"] and abs(line["increase"]) < 1 <= line["amount"] / 100:
            yield Problem("increase_like_a_rate", "costs", row, "increase", line["increase"], warning=True)


def _resale(study: Study) -> Iterator[Problem]:
    listed: dict[str, set[int]] = {}
    for row in study.table("resale").rows:
        listed.setdefault(row["option"], set()).add(row["year"])
    for index, option in enumerate(study.table("options").rows):
        years, horizon = listed.get(option["option"], set()), horizon_of(study, option)
        if years and max(years) < horizon and option["resale_decline"] is None:
            details = {"name": option["option"], "year": max(years)}
            yield Problem("resale_filled_in", "resale", details=details, warning=True)
        if option["salvage"] and (horizon in years or option["resale_decline"] is not None):
            yield Problem("salvage_replaced", "options", index, "salvage", option["salvage"], warning=True)


def _landed(study: Study) -> Iterator[Problem]:
    for row, landed in enumerate(study.table("landed_costs").rows):
        if foreign_part(landed) < 0:
            yield Problem("discounts_too_large", "landed_costs", row, "discounts", landed["discounts"])
    if study.has("landed_costs") and study.setting("exchange_rate") is None:
        yield Problem("exchange_rate_needed", "settings", None, "exchange_rate")


def _revenue(study: Study) -> Iterator[Problem]:
    price, days, own = (
        study.setting("rental_price"),
        study.setting("rental_days"),
        study.table("options")["rental_days"],
    )
    if price and days is None and (not own or None in own):
        yield Problem("revenue_incomplete", "settings", None, "rental_days", warning=True)
    if price is None and (days or any(own)):
        yield Problem("revenue_incomplete", "settings", None, "rental_price", warning=True)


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


def _inflation(study: Study) -> Iterator[Problem]:
    """The real rate, too, must keep a long horizon's annuity within floating point."""
    longest = max((horizon_of(study, option) for option in study.table("options").rows), default=0)
    inflation = study.setting("inflation")
    if inflation and abs(longest * math.log10((1 + study.setting("discount_rate")) / (1 + inflation))) > 100:
        yield Problem("inflation_too_far", "settings", None, "inflation", details={"years": longest})


def _ranges(study: Study) -> Iterator[Problem]:
    for row, span in enumerate(study.table("cost_ranges").rows):
        if span["low"] > span["high"]:
            yield Problem("range_order", "cost_ranges", row, "high")


CHECKS = (_options, _owned, _lines, _years, _resale, _landed, _revenue, _discounting, _inflation, _ranges)
