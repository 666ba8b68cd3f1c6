"""What is known of each mode for its strategy: the user's answers, and what the rest of the study fills in."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rbm.methods.policies import Checking, Life, Replacing, Routine
from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.model import Study, step
from rbm.study.table import overlaid
from rbm.topics.actions.lookups import Use
from rbm.topics.history.analysis import rates
from rbm.topics.history.analysis.figures import life_counts, losses, planned_pairs
from rbm.topics.history.analysis.lives import fits
from rbm.topics.history.tables import Counts
from rbm.topics.risk.analysis.harm import GRAVE, harms, may_harm
from rbm.topics.risk.analysis.ranking import Ranked, ranking
from rbm.topics.risk.lookups.machines import Scope, scope_of
from rbm.topics.risk.lookups.modes import on_scale, rating_scale
from rbm.topics.strategy import lookups
from rbm.topics.strategy.analysis import fitted
from rbm.topics.strategy.lookups import DURATIONS, answered, life_of
from rbm.topics.strategy.tables import PolicyName, StrategyRow

DETECTION_CHANCE = 0.9
_OBVIOUS, _UNDETECTABLE = 3, 9  # Detection ranks.


class Facts(NamedTuple):
    """Times are in days. `harm_from` is "register" or "hazop" where the harm is not the one answered.

    `rate` is that of the life where there is one, and `fit` the record that it comes from. `cells` are the answers,
    with those of the record's figures that count. All figures are one machine's, of those in `scope`.
    `job_costs` has, by task, what one job of the plan's own action costs this mode, in place of the answer.
    """

    mode: Ranked
    cells: StrategyRow
    harm: str | None
    harm_from: str | None
    warns: bool | None
    wears: bool | None
    window: float | None
    life: Life | None
    fit: fitted.Fitted | None
    rate: float | None
    loss: float | None
    longest: float | None
    needs_hours: bool
    scope: Scope
    use: Use
    job_costs: Mapping[PolicyName, float] | None = None

    @property
    def hidden(self) -> bool:
        return bool(self.cells["hidden"])

    @property
    def protected(self) -> bool:
        """Whether cost does not decide."""
        return self.hidden or self.harm in GRAVE

    @property
    def overruled(self) -> bool:
        """Whether it was answered to harm nobody, against what the study says."""
        return self.harm in GRAVE and self.cells["harm"] not in (None, *GRAVE)

    @property
    def chance(self) -> float:
        return DETECTION_CHANCE if self.cells["detection_chance"] is None else float(self.cells["detection_chance"])

    @property
    def run_to_failure(self) -> float | None:
        return None if self.rate is None or self.loss is None else self.rate * self.loss

    @property
    def lives(self) -> tuple[Life, ...]:
        """Its life, and the shorter ones that its record allows."""
        return (self.life, *(self.fit.shortest if self.fit else ())) if self.life else ()

    def remaining(self, task: PolicyName | None = None, interval: float | None = None) -> float | None:
        """The failures a year that a task leaves, under the worst of its lives. Not known of a hidden failure."""
        model, rate = self.model(task), max((YEAR_DAYS / life.mean for life in self.lives), default=self.rate)
        if isinstance(model, Replacing) and interval:
            return max(life.failures(interval) for life in self.lives)
        if isinstance(model, Checking) and interval and rate:
            return rate * model.missed(interval)
        return None if self.hidden else rate

    def cost_column(self, task: PolicyName | None) -> str:
        """The answer that prices one job."""
        renews = task == PolicyName.DEMANDED and not self.hidden and self.cells["check_cost"] is None
        return "planned_cost" if renews or task == PolicyName.REPLACE_AT_AGE else "check_cost"

    def job_cost(self, task: PolicyName | None) -> float | None:
        own = self.job_costs or {}
        return own[task] if task and task in own else self.cells[self.cost_column(task)]

    def at_cost(self, task: PolicyName | None, cost: float | None) -> "Facts":
        return self if task is None or cost is None else self._replace(job_costs={**(self.job_costs or {}), task: cost})

    def model(self, task: PolicyName | None) -> Checking | Replacing | Routine | None:
        """What that task costs at any interval; None where it cannot work, or is not known to."""
        if task == PolicyName.DEMANDED:
            return Routine(self.job_cost(task), None if self.protected else self.run_to_failure)
        if self.hidden:
            return Routine(self.job_cost(task)) if task == PolicyName.FAILURE_FINDING else None
        if task == PolicyName.ON_CONDITION and self.warns and self.window and self.chance:
            planned = self.cells["planned_cost"]
            return Checking(self.window, self.chance, self.job_cost(task), self.rate, planned, self.loss)
        if task == PolicyName.REPLACE_AT_AGE and self.wears and self.life and self.life.shape > 1:
            return Replacing(self.life, self.job_cost(task), self.loss)
        return None


def dangerous(study: Study, facts: Facts) -> bool:
    """Whether people or the environment may depend on its task: by the answer, by the study, or for all anyone said."""
    unsaid = facts.harm is None and (facts.hidden or facts.mode.flag == "severe")
    return facts.harm in GRAVE or facts.mode.code in may_harm(study) or unsaid


def suggestions(study: Study, facts: Facts) -> Iterator[tuple[str, object]]:
    """Answers that the study points to, by column. They could lead to running to failure, so they count once taken."""
    mode, top = facts.mode, rating_scale(study)
    if facts.cells["hidden"] is None and mode.detection:
        if mode.detection >= on_scale(_UNDETECTABLE, top):
            yield "hidden", True
        elif mode.detection <= on_scale(_OBVIOUS, top):
            yield "hidden", False
    if facts.harm is None and mode.code not in may_harm(study) and mode.flag != "severe":
        said = [row["hazard"] is False for row in study.table("hazop").rows if row["code"] == mode.code]
        said += [row["human"] is not None for row in study.table("consequences").rows if row["code"] == mode.code]
        if any(said):
            yield "harm", "production"


@step
def answers(study: Study) -> dict[str, StrategyRow]:
    """By code, the rows that say anything."""
    rows = study.table("strategy").rows
    return {row["code"]: row for row in rows if sum(cell is not None for cell in row.values()) > 1}


def _with_record(study: Study, code: str) -> tuple[StrategyRow, fitted.Fitted | None]:
    cells, fit = answers(study).get(code, study.table("strategy").blank), None
    if (pair := planned_pairs(study).get(code)) and pair.counts == Counts.RECORD:
        cells = overlaid(cells, {"planned_cost": pair.recorded})
    if life_counts(study).get(code) == Counts.RECORD and not cells["hidden"]:
        if fits(study)[code].verdict == "random":
            cells = overlaid(cells, {"wears_out": False, "typical_life": None, "shape": None})
        elif fit := fitted.fitted(study).get(code):
            cells = overlaid(cells, {"wears_out": True, "typical_life": None, "shape": fit.life.shape})
    return cells, fit


def facts_of(study: Study, mode: Ranked) -> Facts:
    cells, fit = _with_record(study, mode.code)
    days = {name: lookups.days(study, cells, name) for name in DURATIONS}
    harm, source = harms(study).get(mode.code, (None, None))
    life, own, warning = life_of(study, cells), rates(study).get(mode.code), days["warning_time"]
    fit = fitted.behind(study, cells, life) if life and harm in GRAVE and not cells["hidden"] else fit
    life = life or (fit.life if fit else None)
    return Facts(
        mode=mode,
        cells=cells,
        harm=harm,
        harm_from=source,
        warns=answered(cells, "gives_warning", "warning_time"),
        wears=True if fit else answered(cells, "wears_out", "typical_life"),
        window=None if warning is None else max(round(warning - (days["time_to_act"] or 0), 9), 0),
        life=life,
        fit=fit,
        rate=YEAR_DAYS / life.mean if life else own.per_year if own else None,
        loss=losses(study).get(mode.code),
        longest=days["longest_interval"],
        needs_hours=any(cells[name] and days[name] is None for name in DURATIONS),
        scope=scope_of(study, mode.code),
        use=lookups.use_of(study, mode.code),
    )


@step
def studied(study: Study) -> tuple[Ranked, ...]:
    """The modes that matter, and any other with answers; in rank order."""
    given = answers(study)
    return tuple(mode for mode in ranking(study).modes if mode.matters or mode.code in given)
