"""The ALARP cost test: is a measure's cost grossly out of proportion to the harm that it avoids?"""

import math
from typing import NamedTuple

from rbm.methods.finance import annuity_factor
from rbm.methods.limits import denoise


class Balance(NamedTuple):
    """Present values. `worth` is the most that is worth spending."""

    benefit: float
    cost: float
    worth: float

    @property
    def required(self) -> bool:
        return denoise(self.cost) <= denoise(self.worth)

    @property
    def ratio(self) -> float | None:
        """Benefit over cost; None for a measure that costs next to nothing."""
        return self.benefit / self.cost if self.cost > abs(self.benefit) * 1e-100 else None


def balance(
    avoided: float, loss: float, first_cost: float, yearly_cost: float, years: float, rate: float, factor: float
) -> Balance | None:
    """benefit = A × events avoided a year × loss; cost = first cost + A × yearly cost; worth = factor × benefit.

    A = (1 − (1 + rate)^−years) / rate, as yearly amounts fall at each year's end. None where a rate near −100% makes
    A meaningless. The UK HSE's worked example, undiscounted:

    >>> [round(value, 1) for value in balance(1e-5, 37_134_000, 0, 0, 25, 0, 10)]
    [9283.5, 0.0, 92835.0]
    """
    if -years * math.log1p(rate) > 100:
        return None
    annuity = float(annuity_factor(rate, years))
    benefit = annuity * avoided * loss
    return Balance(benefit, first_cost + annuity * yearly_cost, factor * benefit)
