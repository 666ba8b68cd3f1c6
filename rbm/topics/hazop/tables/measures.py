"""Candidate measures for the ALARP cost test."""

from dataclasses import replace
from typing import Literal

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import AMOUNT, LONG_TEXT, Number
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.actions.tables import DUE, OWNER, STATUS
from rbm.topics.hazop.tables.sif import RATINGS, SIF_NAME, YEARLY_RATE
from rbm.topics.hazop.tables.worksheet import KEPT_CODE

_FACTOR = Number(above=0, most=1000)
_RATED_AGAIN = L(
    "The rating once the measure is in place. Blank: as today, but W follows the frequency.",
    "La calificación con la medida implantada. Vacío: como hoy, pero W sigue a la frecuencia.",
)
AFTER = tuple(
    Column(f"{c.name}_after", L(f"{c.label.en} after", f"{c.label.es} después"), c.kind, help=_RATED_AGAIN)
    for c in RATINGS
)

MEASURES = TableSpec(
    "measures",
    L("Measures", "Medidas"),
    L(
        "Candidate measures that reduce a risk, to weigh their cost against their benefit (ALARP).",
        "Medidas candidatas que reducen un riesgo, para comparar su costo con su beneficio (ALARP).",
    ),
    (
        KEPT_CODE,
        Column("measure", L("Measure", "Medida"), LONG_TEXT, required=True),
        Column("cost", L("First cost", "Costo inicial"), AMOUNT, aliases="costo|coste|investment|inversión"),
        Column("yearly_cost", L("Yearly cost", "Costo anual"), AMOUNT, aliases="annual cost|coste anual"),
        Column(
            "years",
            L("Years", "Años"),
            Number(above=0, most=200),
            aliases="life|vida útil",
            help=L("How long the measure lasts.", "Cuánto dura la medida."),
        ),
        Column(
            "frequency_before",
            L("Events a year before", "Eventos al año antes"),
            YEARLY_RATE,
            aliases="frecuencia antes",
            help=L(
                "0.05, or “once in 20 years”. Blank: the demand rate of the mode's safety function, or else the mode's "
                "failures a year.",
                "0,05, o «una vez en 20 años». Vacío: la tasa de demanda de la función de seguridad del modo, o si no, "
                "sus fallas al año.",
            ),
        ),
        Column(
            "frequency_after",
            L("Events a year after", "Eventos al año después"),
            YEARLY_RATE,
            aliases="frecuencia después",
            help=L("0 if the measure removes the risk.", "0 si la medida elimina el riesgo."),
        ),
        Column(
            "loss",
            L("Loss per event", "Pérdida por evento"),
            AMOUNT,
            aliases="pérdida",
            help=L(
                "All the harm of one event, that to people included. Blank: the mode's loss, from its consequences.",
                "Todo el daño de un evento, incluido el de las personas. Vacío: la pérdida del modo, según sus "
                "consecuencias.",
            ),
        ),
        Column(
            "disproportion",
            L("Disproportion factor", "Factor de desproporción"),
            _FACTOR,
            aliases="desproporción",
            help=L(
                "How many times its benefit a measure may cost and still be required. Blank: the study's.",
                "Cuántas veces su beneficio puede costar una medida y seguir siendo exigible. Vacío: el del estudio.",
            ),
        ),
        replace(
            SIF_NAME,
            required=False,
            refers=Reference("sif", "sif", keep=True),
            help=L(
                "The event that it acts on. Blank: every one of its mode.",
                "El evento sobre el que actúa. Vacío: todos los de su modo.",
            ),
        ),
        *AFTER,
        OWNER,
        DUE,
        replace(STATUS, help=None),
    ),
    aliases="alarp",
    known_by=(("code", "measure"), ("measure",)),
    most_rows=5000,
)

SETTINGS = (
    Column(
        "disproportion_factor",
        L("Disproportion factor", "Factor de desproporción"),
        _FACTOR,
        default=1.0,
        aliases="disproportion",
        help=L(
            "How many times its benefit a measure may cost and still be required. The UK HSE uses up to 10 where "
            "people are harmed.",
            "Cuántas veces su beneficio puede costar una medida y seguir siendo exigible. El HSE británico usa hasta "
            "10 cuando hay daño a personas.",
        ),
    ),
)
MeasureRow = Row[Literal["measures"]]
