"""What a machine costs to import, power and staff (Arenas Cardona 2025)."""


def landed(
    goods: float,
    duty: float = 0,
    vat: float = 0,
    fees: float = 0,
    freight: float = 0,
    installation: float = 0,
    start_up: float = 0,
    discounts: float = 0,
) -> float:
    """goods × (1 + duty) × (1 + VAT + fees) + freight + installation + start-up − discounts, in the goods' currency.

    >>> round(landed(35_900, duty=0.10, vat=0.19, fees=0.01, freight=12_000) * 4_100)
    243490800
    """
    return goods * (1 + duty) * (1 + vat + fees) + freight + installation + start_up - discounts


def energy(kw: float, hours_per_day: float, days_per_month: float, tariff: float) -> float:
    """A year's energy: kW × hours a day × days a month × 12 × the price of a kWh.

    >>> round(energy(33, 35 / 6, 26, 860.33))
    51671420
    """
    return kw * hours_per_day * days_per_month * 12 * tariff


def labour(people: float, hours: float, rate: float) -> float:
    """people × hours of each × the price of an hour.

    >>> labour(2, 120, 15_000)
    3600000
    """
    return people * hours * rate
