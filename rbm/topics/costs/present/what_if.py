"""The what-if in words: what can be tried, where its sliders stop, and where the decision changes."""

import math
from functools import lru_cache

from rbm.methods.limits import denoise
from rbm.present.language import Language
from rbm.study.kinds import Kind, Number, Rate
from rbm.study.model import Study, step
from rbm.study.text import short
from rbm.topics.costs import edits as what_if
from rbm.topics.costs.analysis import turning_points
from rbm.topics.costs.analysis.advice import advise
from rbm.topics.costs.analysis.lcc import compare
from rbm.topics.costs.analysis.options import lines
from rbm.topics.costs.analysis.replacement import leading
from rbm.topics.costs.edits import Input
from rbm.topics.costs.lookups import option_label, owned_option
from rbm.topics.costs.present.answers import line_name, quoted
from rbm.topics.costs.tables.settings import LONGEST_HORIZON
from rbm.topics.costs.tables.specs import LINE_TABLES

_OFFERED = 200  # Cells, of a study that has thousands.


def round_steps(top: float) -> list[float]:
    """From 0 to at least `top`, in no more than 125 round steps.

    >>> round_steps(600_000)[:3], round_steps(600_000)[-1], round_steps(0.3)[:3]
    ([0.0, 5000.0, 10000.0], 600000.0, [0.0, 0.0025, 0.005])
    """
    power = 10 ** math.floor(math.log10(top / 125))
    size = next(multiple * power for multiple in (1, 2.5, 5, 10) if top / (multiple * power) <= 125)
    return [denoise(size * index) for index in range(math.ceil(denoise(top / size)) + 1)]


@step
def offered(study: Study) -> dict[str, Input]:
    """What is worth trying, in order. Rent comes first where there is any; else the cell that weighs most."""
    known, distinct = what_if.inputs(study), what_if.distinct(study)
    cells = [one for one in turning_points.by_influence(study) if one.key in distinct]
    rent = any(map(study.setting, ("rental_price", "rental_days"))) or study.table("options").has("rental_days")
    skipped = [] if rent else ["rental_price", "rental_days"]
    skipped += [] if None in study.table("options")["rental_days"] else ["rental_days"]  # Each option has its own.
    skipped += [] if study.has("landed_costs") else ["exchange_rate"]
    first = [known["rental_price"]] if rent else cells[:1]
    settings = (one for key, one in known.items() if not one.table and key not in skipped)
    return {one.key: one for one in (*first, known["discount_rate"], *cells[:_OFFERED], *settings)}


def name(study: Study, one: Input, t: Language) -> str:
    """Such as "Energy (a year) · New pump"."""
    if not one.table:
        return t("costs.rent_a_day") if one.key == "rental_price" else t.show(one.column.label)
    row = study.table(one.table).rows[one.rows[0]]
    labels = {option["option"]: option_label(option) for option in study.table("options").rows}
    if len(one.rows) > 1:
        return t(f"costs.tried.{one.table}", count=len(one.rows), value=one.column.kind.text(one.value, t.code))
    if one.table in LINE_TABLES:
        line = lines(study, one.table)[one.rows[0]]
        unit = t("costs.tried.each_time" if line.every > 1 or line.first == line.last else "costs.tried.yearly")
        what = f"{short(line_name(line, t), 40)} ({unit if one.table == 'costs' else t.show(one.column.label)})"
    elif one.column.name == "rental_days":
        what = t.show(one.column.label)
    else:
        what = t(f"costs.tried.{'value' if row['option'] == owned_option(study) else one.table}")
    return " · ".join(filter(None, (what, short(labels.get(row["option"]), 40))))


@step
def names(study: Study, t: Language) -> dict[str, str]:
    return {key: name(study, one, t) for key, one in offered(study).items()}


def values_text(study: Study, values: what_if.Values, t: Language) -> str:
    """What-if values in a line."""
    tried = ((what_if.inputs(study)[key], value) for key, value in values.items())
    return "; ".join(f"{name(study, one, t)}: {one.column.kind.text(value, t.code)}" for one, value in tried)


def notice(study: Study, values: what_if.Values, t: Language) -> str:
    """For whatever is handed over with what-if values in it: each, and the study's own. Empty if there are none."""
    known = what_if.inputs(study)
    each = (f"{values_text(study, {key: new}, t)}, {change(study, known[key], new, t)}" for key, new in values.items())
    return t("costs.what_if_notice", values="; ".join(each)) if values else ""


def change(study: Study, one: Input, new: float, t: Language) -> str:
    """A what-if value against the study's own, such as "was 300,000 (+50%)"."""
    if one.key == "horizon":
        return t("costs.was", value=t.join(sorted({result.option.horizon for result in compare(study).results}), 3))
    if one.value is None:
        return t("costs.was_blank")
    was = t("costs.was", value=one.column.kind.text(one.value, t.code))
    if isinstance(one.column.kind, Rate):
        return f"{was} ({'+' * (new > one.value)}{t('costs.points', points=100 * (new - one.value))})"
    if not isinstance(one.column.kind, Number) or not one.value:
        return was
    return f"{was} ({'+' * (new > one.value)}{t.percent(round(new / one.value - 1, 3))})"


def turn_text(tried: Study, key: str, t: Language) -> str:
    """Where the decision changes with that input, the others being as tried."""
    one = what_if.inputs(tried)[key]
    if not turning_points.can_turn(tried, one):
        return ""
    said, waits = dict[float, str](), bool(advise(compare(tried)).years)
    if wait := turning_points.waiting_point(tried, key):
        outcomes = ("turn_wait", "turn_now") if wait.winner else ("turn_keep", "turn_sell")
        said[wait.value] = t(f"costs.{outcomes[bool((found := leading(tried)) and found.keep_years)]}")
    if turn := turning_points.turning_point(tried, key):
        wins = "costs.turn_in_the_long_run" if said or waits else "costs.turn_to"
        winner = turn.winner and quoted(compare(tried).by_name[turn.winner], t)
        nothing = "costs.turn_none_for_long" if compare(tried).owned else "costs.turn_none"
        said[turn.value] = t(wins, name=winner) if winner else t(nothing)
    own, is_rate = one.value or 0, isinstance(one.column.kind, Rate)
    turns = (
        t(
            "costs.turn_above" if value > own else "costs.turn_below",
            value=t.percent(value, 1) if is_rate else t.number(value, 0 if value >= 1000 else None),
            outcome=said[value],
        )
        for value in sorted(said, key=lambda value: abs(value - own))
    )
    return " ".join(turns) or t("costs.no_turn")


@step
def _round_stops(study: Study, key: str) -> list[float]:
    """The scale comes from the study's own values, so it does not move under the hand that slides."""
    one, compared = what_if.inputs(study)[key], compare(study)
    own, kind = one.value or 0.0, one.column.kind
    if not isinstance(kind, Number):
        return []
    if kind.whole:
        return list(range(1, min(LONGEST_HORIZON, 2 * max(10, *(r.option.horizon for r in compared.results))) + 1))
    if isinstance(kind, Rate):
        top = min(max(0.3, 2 * own), kind.most or 0.9)
    elif key == "rental_price" and not own:
        days = compared.terms.most_days
        top = 3 * max(max(result.yearly_cost, -result.eav) for result in compared.results) / days if days else 0
    elif key == "rental_price":
        top = max(2 * own, *(1.2 * (result.break_even_price or 0) for result in compared.results))
    else:
        turn = turning_points.turning_point(study, key) if turning_points.can_turn(study, one) else None
        top = max(2 * own, 1.2 * turn.value if turn and (turn.value < 10 * own or not own) else 0)
    return [stop for stop in round_steps(top) if stop or kind.above != 0] if top > 0 else []


def stops(study: Study, key: str, value: float | None) -> list[float]:
    """Round values of an input, with the study's own and the one tried; none where it has no scale."""
    found = _round_stops(study, key)
    return sorted({*found, *(v for v in (what_if.inputs(study)[key].value, value) if v is not None)}) if found else []


def resting(study: Study, key: str) -> float:
    """Where the slider of a blank input stands."""
    return max(r.option.horizon for r in compare(study).results) if key == "horizon" else _round_stops(study, key)[0]


@lru_cache(maxsize=4096)
def label(kind: Kind, language: str, stop: float) -> str:
    """Cached, as a slider asks for every stop's label on every run."""
    return kind.text(stop, language)
