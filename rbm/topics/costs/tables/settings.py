"""Prices and rates."""

from rbm.study.declare import Column
from rbm.study.kinds import AMOUNT, YES_NO, Choice, Number, Rate
from rbm.study.text import Label as L

LONGEST_HORIZON = 100
YEARS = Number(1, LONGEST_HORIZON, whole=True)
YEARLY_RATE = Rate(above=-1, most=10)
OUTLOOKS = {"optimistic": L("optimistic", "optimista"), "pessimistic": L("pessimistic", "pesimista")}

# What the what-if moves and a saved scenario holds, in the order shown.
WHAT_IF = (
    Column(
        "rental_price",
        L("Rental price", "Precio de alquiler"),
        AMOUNT,
        help=L(
            "What one rented day earns, at first-year prices. Blank: no revenue.",
            "Lo que deja un día de alquiler, a precios del primer año. Vacío: sin ingresos.",
        ),
        aliases="daily rate|precio del alquiler|tarifa de alquiler|tarifa diaria",
    ),
    Column(
        "discount_rate",
        L("Discount rate", "Tasa de descuento"),
        YEARLY_RATE,
        default=0.1,
        help=L(
            "The yearly return that the money could earn elsewhere, inflation included. Blank: 10%.",
            "El rendimiento anual que el dinero podría obtener en otro uso, con inflación. Vacío: 10%.",
        ),
        aliases="tasa de oportunidad|tio|wacc|cost of capital|hurdle rate|costo de capital|tmar",
    ),
    Column(
        "rental_days",
        L("Rented days", "Días alquilados"),
        AMOUNT,
        help=L("Days billed in a year.", "Días facturados en un año."),
        aliases="días de alquiler",
    ),
    Column(
        "scenario",
        L("Scenario", "Escenario"),
        Choice(OUTLOOKS),
        default="optimistic",
        help=L(
            "Which of each line's two growth rates applies.",
            "Cuál de las dos tasas de crecimiento de cada línea se aplica.",
        ),
    ),
    Column(
        "tax_rate",
        L("Tax rate", "Impuesto"),
        Rate(least=0, below=1),
        default=0.0,
        help=L("Income tax on profit. Blank: no tax.", "Impuesto de renta sobre la utilidad. Vacío: sin impuesto."),
        aliases="income tax|impuesto de renta|tasa de impuesto|tasa de impuestos",
    ),
    Column(
        "horizon",
        L("Horizon", "Horizonte"),
        YEARS,
        help=L(
            "Years counted for every option, in place of its own horizon. Salvage values stay as typed.",
            "Años que se cuentan para todas las opciones, en lugar de su propio horizonte. "
            "Los valores de salvamento no cambian.",
        ),
    ),
    Column(
        "inflation",
        L("Inflation", "Inflación"),
        YEARLY_RATE,
        help=L(
            "The part of each growth rate, and of the discount rate, that is only prices rising. Yearly figures are "
            "then in today's money. Blank: 0.",
            "La parte de cada tasa de crecimiento, y de la de descuento, que es solo alza de precios. Las cifras "
            "anuales quedan entonces en dinero de hoy. Vacío: 0.",
        ),
        aliases="inflation rate|tasa de inflación|ipc",
    ),
    Column(
        "exchange_rate",
        L("Exchange rate", "Tasa de cambio"),
        Number(above=0),
        help=L(
            "What one unit of the landed costs' foreign currency costs in the study's currency.",
            "Lo que cuesta, en la moneda del estudio, una unidad de la moneda extranjera de la importación.",
        ),
        aliases="trm|tipo de cambio",
    ),
)

SETTINGS = (
    *WHAT_IF,
    Column(
        "rental_growth",
        L("Rental price growth", "Crecimiento del alquiler"),
        YEARLY_RATE,
        default=0.0,
        help=L("How much the rental price rises each year.", "Cuánto sube el precio de alquiler cada año."),
    ),
    Column(
        "rental_growth_pessimistic",
        L("Rental price growth, pessimistic", "Crecimiento del alquiler, pesimista"),
        YEARLY_RATE,
        help=L("Blank: the same in both scenarios.", "Vacío: el mismo en ambos escenarios."),
    ),
    Column(
        "tax_loss_offset",
        L("A loss lowers the company's tax", "Una pérdida reduce el impuesto de la empresa"),
        YES_NO,
        default=True,
        help=L(
            "Yes: a year's loss offsets the company's other profits. No: that year's tax is just zero.",
            "Sí: la pérdida de un año compensa otras utilidades de la empresa. No: el impuesto de ese año es cero.",
        ),
    ),
    Column(
        "charge_failure_losses",
        L("Charge expected failure losses", "Cargar las pérdidas esperadas por fallas"),
        YES_NO,
        default=False,
        help=L(
            "Adds to each option, every year, each mode's failures a year × its loss × the option's failure factor.",
            "Suma a cada opción, cada año, las fallas al año de cada modo × su pérdida × su factor de fallas.",
        ),
    ),
    Column(
        "simulation_seed",
        L("Simulation seed", "Semilla de la simulación"),
        Number(0, 1e9, whole=True),
        default=1,
        help=L("The same seed gives the same random draws.", "La misma semilla da los mismos sorteos."),
    ),
)
