"""Failure modes to start a register from. A language model wrote them, and they carry no ratings or rates."""

from typing import NamedTuple

from rbm.present.language import Language, catalogue
from rbm.study.intervals import Interval
from rbm.study.notation import TYPED
from rbm.study.table import Cells

MACHINES = (
    "construction_hoist",
    "tower_crane",
    "generator",
    "pump",
    "motor",
    "gearbox",
    "compressor",
    "conveyor",
    "valve",
    "transformer",
    "hoist",
    "chiller",
)


class Suggestion(NamedTuple):
    """`sign` is the usual warning sign, and `task` the usual task, done `every` so often."""

    item: str
    failure_mode: str
    cause: str
    sign: str
    task: str
    every: str

    def row(self, equipment: str) -> Cells:
        """For the register. The sign stays out: it is no effect, and as a control it would claim that someone looks."""
        return {"equipment": equipment, "item": self.item, "failure_mode": self.failure_mode, "cause": self.cause}

    def reason(self, t: Language) -> str:
        return f"{t('starter.reason')} {t('starter.sign', sign=self.sign[0].lower() + self.sign[1:])}"


def suggestions(machine: str, t: Language) -> list[Suggestion]:
    keys = (key for number in range(1, 100) if (key := f"starter.{machine}.{number}") in catalogue())
    found = (Suggestion(*t(key).split(" | ")) for key in keys)
    return [one._replace(every=Interval().parse(one.every, TYPED[t.code])) for one in found]
