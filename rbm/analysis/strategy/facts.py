"""What is known of each mode for its strategy: the user's answers, and what the rest of the study fills in."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from rbm.analysis.consequences import HARMFUL_CLASS, HARMFUL_RANK, harming_people, losses
from rbm.analysis.hazop import sif
from rbm.analysis.history import rates
from rbm.analysis.ranking import Ranked, ranking, undoubted_severity
from rbm.methods.policies import Checking, Finding, Life, Replacing
from rbm.methods.recurrence import YEAR_DAYS
from rbm.study.lookups.modes import on_scale, rating_scale
from rbm.study.lookups.plan import days_of
from rbm.study.lookups.strategy import DURATIONS, answered, life_of
from rbm.study.model import Study, step
from rbm.study.table import Row
from rbm.study.tables.strategy import STRATEGY

DETECTION_CHANCE = 0.9
GRAVE = ("safety", "environment")
_NO_ANSWERS = dict.fromkeys(STRATEGY.by_name)
_SLIGHT, _OBVIOUS, _UNDETECTABLE = 2, 3, 9  # A human rank, and two detection ranks.
_HAZARDOUS = 9  # The severity rank from which the usual scales speak of safety, and not of lost production.


class Facts(NamedTuple):
    """Times are in days. `harm_from` is "register" or "hazop" where the harm was filled in, and not typed.

    `rate` is that of the life where there is one. `proof_test` is the shortest in its safety function's design.
    `job_costs` has, by policy, what one job of the plan's own task costs this mode, in place of the answer.
    """

    mode: Ranked
    cells: Row
    harm: str | None
    harm_from: str | None
    warns: bool | None
    wears: bool | None
    window: float | None
    life: Life | None
    rate: float | None
    loss: float | None
    longest: float | None
    proof_test: float | None
    needs_hours: bool
    job_costs: Mapping[str, float] | None = None

    @property
    def hidden(self) -> bool:
        return bool(self.cells["hidden"])

    @property
    def protected(self) -> bool:
        """Whether cost does not decide."""
        return self.hidden or self.harm in GRAVE

    @property
    def chance(self) -> float:
        return DETECTION_CHANCE if self.cells["detection_chance"] is None else float(self.cells["detection_chance"])

    @property
    def run_to_failure(self) -> float | None:
        return None if self.rate is None or self.loss is None else self.rate * self.loss

    def job_cost(self, policy: str) -> float | None:
        answer: float | None = self.cells["planned_cost" if policy == "replace-at-age" else "check_cost"]
        return (self.job_costs or {}).get(policy, answer)

    def model(self, policy: str) -> Checking | Replacing | Finding | None:
        """What that policy costs at any interval; None where it cannot work, or is not known to."""
        job = self.job_cost(policy)
        if self.hidden:
            return Finding(self.rate, job) if policy == "failure-finding" else None
        if policy == "on-condition" and self.warns and self.window and self.chance:
            return Checking(self.window, self.chance, job, self.rate, self.cells["planned_cost"], self.loss)
        if policy == "replace-at-age" and self.wears and self.life and self.life.shape > 1:
            return Replacing(self.life, job, self.loss)
        return None


@step
def grave_harms(study: Study) -> dict[str, tuple[str, str]]:
    """By code, the harm to people or else to the environment that the study already knows of, and where from."""
    table, limit = study.table("consequences"), on_scale(HARMFUL_RANK, rating_scale(study))
    ranks, events = zip(table["code"], table["environmental"], strict=True), study.table("sif").rows
    found = {code: ("environment", "register") for code, rank in ranks if (rank or 0) >= limit}
    found |= {e["code"]: ("environment", "hazop") for e in events if (e["environmental"] or "") >= HARMFUL_CLASS}
    studied = {row["code"] for row in study.table("hazop").rows if row["hazard"]}
    studied |= {event["code"] for event in events if (event["human"] or "") >= HARMFUL_CLASS}
    return found | {code: ("safety", "hazop" if code in studied else "register") for code in harming_people(study)}


@step
def presumed_harmful(study: Study) -> frozenset[str]:
    """The modes that are taken to harm people for nothing but a severity of 7 or 8, which a long stoppage also gets."""
    scale, rows = rating_scale(study), study.table("consequences").rows
    rated = {
        row["code"] for row in rows if row["human"] or (row["environmental"] or 0) >= on_scale(HARMFUL_RANK, scale)
    }
    rated |= {event["code"] for event in study.table("sif").rows if (event["environmental"] or "") >= HARMFUL_CLASS}
    ranks = zip(study.table("modes")["code"], undoubted_severity(study).tolist(), strict=True)
    lower = {code for code, severity in ranks if severity < on_scale(_HAZARDOUS, scale)} - rated
    return frozenset(code for code in lower if grave_harms(study).get(code) == ("safety", "register"))


@step
def may_harm(study: Study) -> frozenset[str]:
    """The modes of which anything suggests harm to people or the environment, even a lesser one.

    What was only presumed is settled by an answer.
    """
    table, slight = study.table("consequences"), on_scale(_SLIGHT, rating_scale(study))
    lesser = {code for code, rank in zip(table["code"], table["human"], strict=True) if (rank or 0) > slight}
    harmless = {code for code, row in answers(study).items() if row["harm"] not in (None, *GRAVE)}
    return frozenset(lesser | grave_harms(study).keys()) - (harmless & presumed_harmful(study))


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
def answers(study: Study) -> dict[str, Row]:
    """By code, the rows that say anything."""
    rows = study.table("strategy").rows
    return {row["code"]: row for row in rows if sum(cell is not None for cell in row.values()) > 1}


def facts_of(study: Study, mode: Ranked) -> Facts:
    cells = answers(study).get(mode.code, _NO_ANSWERS)
    days = {name: days_of(study, cells[name]) for name in DURATIONS}
    harm, source = (cells["harm"], None) if cells["harm"] else grave_harms(study).get(mode.code, (None, None))
    life, own, warning = life_of(study, cells), rates(study).get(mode.code), days["warning_time"]
    events, designs = sif.events_by_code(study).get(mode.code, ()), sif.designs(study)
    tests = [
        row["proof_test_hours"] / 24 for event in events if event.sif in designs for row in designs[event.sif].rows
    ]
    return Facts(
        mode=mode,
        cells=cells,
        harm=harm,
        harm_from=source,
        warns=answered(cells, "gives_warning", "warning_time"),
        wears=answered(cells, "wears_out", "typical_life"),
        window=None if warning is None else max(round(warning - (days["time_to_act"] or 0), 9), 0),
        life=life,
        rate=YEAR_DAYS / life.mean if life else own.per_year if own else None,
        loss=losses(study).get(mode.code),
        longest=days["longest_interval"],
        proof_test=min(tests, default=None),
        needs_hours=any(cells[name] and days[name] is None for name in DURATIONS),
    )


@step
def studied(study: Study) -> tuple[Ranked, ...]:
    """The modes that matter, and any other with answers; in rank order."""
    given = answers(study)
    return tuple(mode for mode in ranking(study).modes if mode.matters or mode.code in given)
