"""The cost tables with their blanks filled in."""

import math
from typing import NamedTuple

import numpy as np

from rbm.methods import costing, finance
from rbm.methods.limits import Floats
from rbm.study.model import Study, step
from rbm.study.table import Cells
from rbm.topics.costs.analysis import upkeep
from rbm.topics.costs.lookups import foreign_part, horizon_of, option_label, owned_option
from rbm.topics.costs.tables.specs import OptionRow
from rbm.topics.history.analysis import rates
from rbm.topics.history.analysis.figures import losses
from rbm.topics.history.tables import Counts
from rbm.topics.risk.analysis.ranking import ranking


class Terms(NamedTuple):
    """What all options share. `growth` is the rental price's, optimistic and pessimistic.

    `days` are the study's rented days, and `most_days` those of the option that bills most.
    """

    price: float
    days: float
    growth: tuple[float, float]
    pessimistic: bool
    rate: float
    tax_rate: float
    loss_offset: bool
    exchange_rate: float
    inflation: float
    most_days: float

    @property
    def has_revenue(self) -> bool:
        return self.price * self.most_days > 0

    @property
    def real_rate(self) -> float:
        return float(finance.real_rate(self.rate, self.inflation))


class Line(NamedTuple):
    """A cost at first-year prices. `option` is None where every option has it."""

    option: str | None
    name: str | None
    category: str
    amount: float
    every: int = 1
    growth: tuple[float, float] = (0.0, 0.0)
    recharged: bool = False
    first: int = 1
    last: int | None = None
    increase: float = 0.0

    def falls(self, years: int) -> Floats:
        """1 in each year from 0 in which it is paid, and 0 in the others."""
        year = np.arange(years + 1)
        return 1.0 * ((year % self.every == 0) & (year >= self.first) & (year <= (self.last or years)))

    def before_growth(self, years: int) -> Floats:
        return (self.amount + self.increase * (np.arange(years + 1) - self.first)) * self.falls(years)

    def by_year(self, years: int, pessimistic: bool) -> Floats:
        return self.before_growth(years) * finance.growth_factors(self.growth[pessimistic], years)

    def yearly(self, years: int) -> float:
        """At first-year prices: spread over its period, or averaged over the years if it starts, ends or climbs."""
        if self.first > 1 or self.last or self.increase:
            return float(self.before_growth(years).sum()) / years
        return self.amount / self.every if self.every <= years else 0.0


class Resale(NamedTuple):
    """What an option sells for at each year's end, from 0: that share of its investment, plus that amount."""

    share: tuple[float, ...]
    amount: tuple[float, ...]


class Option(NamedTuple):
    """One choice. It invests `local` + `foreign` × the exchange rate; `purchase_cost` is None where it is just that.

    `life` is in years: lifetime units / units a year under that method, and infinite where nothing is depreciated.
    `resale` is None where it sells for its `salvage` at any age, and `days` where it bills the study's.
    One that is `marked` as owned has its value today taken after tax.
    """

    name: str
    description: str | None
    horizon: int
    local: float
    foreign: float
    purchase_cost: float | None
    salvage: float
    method: str
    life: float
    years_depreciated: float
    age: float
    lines: tuple[Line, ...]
    label: str
    owned: bool
    resale: Resale | None
    days: float | None
    marked: bool

    @property
    def schedule(self) -> tuple[float, float]:
        """The life that it is depreciated over, and the years of that already gone.

        A marked machine with no purchase cost has today's value on the books, for whatever life is left.
        """
        if self.marked and self.purchase_cost is None:
            return max(self.life - self.years_depreciated, 0) or math.inf, 0.0
        return self.life, self.years_depreciated

    def rented_days(self, shared: Terms) -> float:
        return shared.days if self.days is None else self.days


class FailureLosses(NamedTuple):
    """Expected loss a year, over the `counted` modes. The codes of the others are in rank order."""

    yearly: float
    counted: int
    without_rate: tuple[str, ...]
    without_loss: tuple[str, ...]


@step
def failure_losses(study: Study) -> FailureLosses:
    each, often, codes = losses(study), rates(study), ranking(study).by_code
    expected = [often[code].per_year * each[code] for code in codes if code in often and code in each]
    without_rate, without_loss = (tuple(code for code in codes if code not in known) for known in (often, each))
    return FailureLosses(math.fsum(expected), len(expected), without_rate, without_loss)


def terms(study: Study) -> Terms:
    setting = study.setting
    days = setting("rental_days") or 0.0
    return Terms(
        setting("rental_price") or 0.0,
        days,
        _growth(setting("rental_growth"), setting("rental_growth_pessimistic")),
        setting("scenario") == "pessimistic",
        setting("discount_rate"),
        setting("tax_rate"),
        setting("tax_loss_offset"),
        setting("exchange_rate") or 1.0,
        setting("inflation") or 0.0,
        max((days if own is None else own for own in study.table("options")["rental_days"]), default=days),
    )


def _growth(optimistic: float | None, pessimistic: float | None) -> tuple[float, float]:
    """A blank pessimistic rate repeats the optimistic one: as 0 it would make the pessimistic case the better."""
    return optimistic or 0.0, (optimistic or 0.0) if pessimistic is None else pessimistic


def _line(row: Cells, category: str, amount: float) -> Line:
    growth = _growth(row["growth_optimistic"], row["growth_pessimistic"])
    every, first = row.get("every_years") or 1, row.get("first_year") or 1  # Not every table of lines has these.
    timing = first, row.get("last_year"), row.get("increase") or 0.0
    return Line(row["option"], row["name"], category, amount, every, growth, bool(row["recharged"]), *timing)


@step
def lines(study: Study, table: str) -> tuple[Line, ...]:
    """The cost lines that a table gives: typed in `costs`, worked out in `energy_costs` and `labour_costs`."""
    rows = study.table(table).rows
    if table == "energy_costs":
        factors = ("kw", "hours_per_day", "days_per_month", "tariff")
        return tuple(_line(row, "energy", costing.energy(*map(row.__getitem__, factors))) for row in rows)
    if table == "labour_costs":
        return tuple(_line(row, "labour", costing.labour(row["people"], row["hours"], row["rate"])) for row in rows)
    return tuple(_line(row, row["category"] or "other", row["amount"]) for row in rows)


def landed_costs(study: Study) -> dict[str, tuple[float, float]]:
    """Each imported option's cost: the part in the study's currency, and the part in the foreign one."""
    return {row["option"]: (row["local_costs"] or 0.0, foreign_part(row)) for row in study.table("landed_costs").rows}


def _resale(row: OptionRow, given: dict[int, float], horizon: int) -> Resale | None:
    """By the table, with straight lines over its gaps; after its last year, or without it, by the yearly decline.

    With no decline, the years after the table's last run straight to the salvage.
    """
    if not given and row["resale_decline"] is None:
        return None
    year, last = np.arange(horizon + 1), max(given, default=0)
    if row["resale_decline"] is None and last < horizon:
        given = given | {horizon: row["salvage"] or 0.0}
    known = sorted(given)
    fallen = (1 - (row["resale_decline"] or 0.0)) ** np.maximum(year - last, 0)
    share = np.interp(year, [0, *known], [1.0, *[0.0] * len(known)])
    amount = np.interp(year, [0, *known], [0.0, *map(given.__getitem__, known)])
    return Resale(tuple((share * fallen).tolist()), tuple((amount * fallen).tolist()))


def _with_recorded(study: Study, own: list[Line], option: str, yearly: float) -> list[Line]:
    """In place of its typed maintenance, and growing as that did; or else with inflation."""
    typed = [line for line in own if line.option and upkeep.is_upkeep(line.category, line.name, line.every)]
    growth = typed[0].growth if typed else _growth(study.setting("inflation"), None)
    return [*(line for line in own if line not in typed), Line(option, None, "maintenance", yearly, 1, growth)]


@step
def options(study: Study) -> tuple[Option, ...]:
    every_line = [line for table in ("costs", "energy_costs", "labour_costs") for line in lines(study, table)]
    imported, owned, found = landed_costs(study), owned_option(study), []
    resales: dict[str, dict[int, float]] = {}
    for point in study.table("resale").rows:
        resales.setdefault(point["option"], {})[point["year"]] = point["value"]
    for row in study.table("options").rows:
        name, life = row["option"], row["life"] or math.inf
        own = [line for line in every_line if line.option in (None, name)]
        if (pair := upkeep.pairs(study).get(name)) and pair.counts == Counts.RECORD:
            own = _with_recorded(study, own, name, pair.recorded or 0)
        if study.setting("charge_failure_losses"):
            factor = 1.0 if row["failure_factor"] is None else row["failure_factor"]
            own.append(Line(name, None, "failures", factor * failure_losses(study).yearly))
        if row["depreciation"] == "units_of_production":
            life = (row["lifetime_units"] or 0) / (row["units_per_year"] or 1) if row["units_per_year"] else math.inf
        local, foreign = imported.get(name, (0.0, 0.0)) if row["investment"] is None else (row["investment"], 0.0)
        same = row["purchase_cost"] == row["investment"]
        found.append(
            Option(
                name=name,
                description=row["description"],
                horizon=horizon_of(study, row),
                local=local,
                foreign=foreign,
                purchase_cost=None if same and not row["owned"] else row["purchase_cost"],
                salvage=row["salvage"] or 0.0,
                method=row["depreciation"] or "straight_line",
                life=life,
                years_depreciated=row["years_depreciated"] or 0.0,
                age=row["age"] or 0.0,
                lines=tuple(own),
                label=option_label(row),
                owned=name == owned,
                resale=_resale(row, resales.get(name, {}), horizon_of(study, row)),
                days=row["rental_days"],
                marked=bool(row["owned"]),
            )
        )
    return tuple(found)
