"""The average probability of failure on demand (PFDavg), by the simplified equations of IEC 61508-6 Annex B.

Rates are per hour and times in hours. The equations are for low demand, and hold while λDU × T1 ≤ 0.1.
"""

import math
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from rbm.methods.limits import denoise

FAULT_TOLERANCE = {"1oo1": 0, "1oo2": 1, "2oo2": 0, "2oo3": 1, "1oo3": 2}  # Faults that each voting survives.
LEAST_FAULT_TOLERANCE = {1: 0, 2: 0, 3: 1, 4: 2}  # By SIL: IEC 61511-1:2016, low demand.
RANGE_LIMIT = 0.1
LONGEST_HOURS = 50 * 8760  # Where the search for a proof-test interval ends.


class Subsystem(NamedTuple):
    voting: str
    lambda_du: float
    proof_test_hours: float
    lambda_dd: float = 0.0
    beta: float = 0.1
    beta_d: float = 0.05
    repair_hours: float = 8.0
    test_coverage: float = 1.0
    mission_hours: float = 0.0  # It counts only where the coverage is under 1.


def pfd(part: Subsystem) -> float:
    """One subsystem's PFDavg.

        h(k) = c (T1/k + MTTR) + (1 − c)(T2/k + MTTR)      t(k) = (λDU h(k) + λDD MTTR) / λD
        L = (1 − β) λDU + (1 − βD) λDD                     CCF = β λDU h(2) + βD λDD MTTR
        1oo1 = λD t(2)    2oo2 = 2 λD t(2)    1oo2 = 2 L² t(2) t(3) + CCF    2oo3 = 6 L² t(2) t(3) + CCF
        1oo3 = 6 L³ t(2) t(3) t(4) + CCF

    >>> f"{pfd(Subsystem('1oo1', 5e-7, 8760)):.1e}"
    '2.2e-03'
    """
    dangerous, repair, coverage = part.lambda_du + part.lambda_dd, part.repair_hours, part.test_coverage
    if not dangerous:
        return 0.0

    def hidden(k: int) -> float:
        return (coverage * part.proof_test_hours + (1 - coverage) * part.mission_hours) / k + repair

    def down(k: int) -> float:
        return (part.lambda_du * hidden(k) + part.lambda_dd * repair) / dangerous

    if not FAULT_TOLERANCE[part.voting]:
        return (2 if part.voting == "2oo2" else 1) * dangerous * down(2)
    apart = (1 - part.beta) * part.lambda_du + (1 - part.beta_d) * part.lambda_dd
    common = part.beta * part.lambda_du * hidden(2) + part.beta_d * part.lambda_dd * repair
    factor = {"1oo2": 2, "2oo3": 6, "1oo3": 6 * apart * down(4)}[part.voting]
    return factor * apart**2 * down(2) * down(3) + common


def in_range(lambda_du: float, proof_test_hours: float) -> bool:
    return denoise(lambda_du * proof_test_hours) <= RANGE_LIMIT


def pfd_range(sil: int) -> tuple[float, float]:
    """A SIL's PFDavg: from the first, to under the second.

    >>> pfd_range(3)
    (0.0001, 0.001)
    """
    return 1 / 10 ** (sil + 1), 1 / 10**sil


def sil_reached(value: float) -> int:
    """The highest SIL that a PFDavg is good enough for; 0 for none.

    >>> sil_reached(1e-3), sil_reached(9.9e-4), sil_reached(0.1)
    (2, 3, 0)
    """
    return sum(denoise(value) < pfd_range(sil)[1] for sil in LEAST_FAULT_TOLERANCE)


def pfd_at(parts: Sequence[Subsystem], hours: float) -> float:
    """A function's PFDavg if all its subsystems are proof-tested at that interval."""
    return sum(pfd(part._replace(proof_test_hours=hours)) for part in parts)


def longest_valid(parts: Sequence[Subsystem]) -> int:
    """The longest interval, in whole hours, that is within the equations' range and every mission time."""
    limits = [RANGE_LIMIT / part.lambda_du for part in parts if part.lambda_du]
    limits += [part.mission_hours for part in parts if part.test_coverage < 1]
    return math.floor(denoise(min([LONGEST_HOURS, *limits])))


def longest_interval(parts: Sequence[Subsystem], sil: int) -> int | None:
    """The longest valid interval, in whole hours and common to all subsystems, whose PFDavg meets the SIL.

    >>> longest_interval([Subsystem("1oo1", 5e-7, 8760)], 3)  # 5e-7 (T/2 + 8) < 1e-3
    3983
    """
    hours = range(1, longest_valid(parts) + 1)
    return bisect_left(hours, True, key=lambda interval: sil_reached(pfd_at(parts, interval)) < sil) or None
