"""The criticality models. To add one, declare it and list it in MODELS."""

from rbm.study.declare import Column
from rbm.study.text import Label as L
from rbm.topics.assets.tables.airport import AIRPORT
from rbm.topics.assets.tables.cells import Points, Portion, Quantity
from rbm.topics.assets.tables.declare import Factor, Level, Matrix, Model, Scoring, more, says, under, up_to

_PARRA = "Parra Márquez & Crespo Márquez (2012)"
_FREQUENCY, _A_YEAR = L("Failure frequency", "Frecuencia de fallas"), L("failures a year", "fallas al año")
_PRODUCTION, _LOST = L("Production impact", "Impacto en la producción"), L("of production", "de la producción")
_REPAIR = L("Maintenance cost", "Costo de mantenimiento")
_HARM = L("Safety and environment", "Seguridad y ambiente")
_RATE, _SHARE = Quantity(least=0), Portion(0, 1)


def _by_share(*points: int) -> tuple[Level, ...]:
    return (*(under(limit, p) for limit, p in zip((0.1, 0.25, 0.5, 0.75), points, strict=False)), more(points[-1]))


FLOWCHART = Model(
    "flowchart",
    L("A/B/C flowchart", "Flujograma A/B/C"),
    L(
        "The quickest: seven questions sort assets into classes A, B and C, with no scores.",
        "El más rápido: siete preguntas reparten los activos en clases A, B y C, sin puntajes.",
    ),
    _PARRA,
    (
        Factor("E", L("Environment", "Medio ambiente"), (
            says("A", "authorities must be told", "hay que avisar a las autoridades"),
            says("B", "handled on site", "se controla en la planta"),
            says("C", "no effect", "sin efecto"),
        )),
        Factor("S", L("Safety", "Seguridad"), (
            says("A", "time off work", "causa incapacidad laboral"),
            says("B", "minor harm", "daño menor"),
            says("C", "no harm", "sin daño"),
        )),
        Factor("Q", L("Quality", "Calidad"), (
            says("A", "reaches the customer", "llega al cliente"),
            says("B", "stays internal", "queda dentro de la empresa"),
            says("C", "no effect", "sin efecto"),
        )),
        Factor("W", L("Working time", "Tiempo de trabajo"), (
            says("A", "three shifts", "tres turnos"),
            says("B", "two shifts", "dos turnos", 2),
            says("C", "one shift", "un turno", 1),
        ), L("shifts a day", "turnos al día"), Quantity(0, 4)),
        Factor("D", L("Delivery", "Entrega"), (
            says("A", "the plant stops", "se detiene la planta"),
            says("B", "a line stops", "se detiene una línea"),
            says("C", "no real stop", "sin parada apreciable"),
        )),
        Factor("F", L("Time between failures", "Tiempo entre fallas"),
               (under(5, "A"), up_to(10, "B"), more("C")), L("hours", "horas")),
        Factor("M", L("Time to repair", "Tiempo de reparación"),
               (more("A"), up_to(90, "B"), under(45, "C")), L("minutes", "minutos")),
    ),
    scoring=Scoring.ROUTE,
    tables=("flowchart_route",),
)  # fmt: skip

CTR = Model(
    "ctr",
    L("CTR", "CTR"),
    L(
        "Total criticality by risk: frequency × consequence, for plants where lost production and spares matter most.",
        "Criticidad total por riesgo: frecuencia × consecuencia, donde pesan la producción perdida y los respaldos.",
    ),
    _PARRA,
    (
        Factor("FF", _FREQUENCY, (under(0.5, 1), up_to(1, 2), up_to(2, 3), more(4)), _A_YEAR, _RATE),
        Factor("IO", _PRODUCTION, _by_share(1, 3, 5, 7, 10), _LOST, _SHARE,
               aliases="impacto operacional|operational impact"),
        Factor("FO", L("Operational flexibility", "Flexibilidad operacional"), (
            says(1, "spare on line", "respaldo en línea"),
            says(2, "partial spare", "respaldo parcial"),
            says(4, "no spare", "sin respaldo"),
        )),
        Factor("CM", _REPAIR, (up_to(20_000, 1), more(2)), L("USD", "USD")),
        Factor("SHA", _HARM, (
            says(1, "no risk", "sin riesgo"),
            says(3, "slight risk", "riesgo leve"),
            says(6, "medium risk", "riesgo medio"),
            says(8, "high risk", "riesgo alto"),
        )),
    ),
    "FF × (IO × FO + CM + SHA)",
    axes=("FF", "IO × FO + CM + SHA"),
    matrix=Matrix.drawn((10, 20, 30, 40, 50), {
        4: "M M H H H",
        3: "M M M H H",
        2: "L L M H H",
        1: "L L L M H",
    }),
)  # fmt: skip

MCR = Model(
    "mcr",
    L("MCR", "MCR"),
    L(
        "Criticality matrix by risk: like CTR, but it counts quality and maintainability too, and has four zones.",
        "Matriz de criticidad por riesgo: como CTR, pero cuenta también calidad y mantenibilidad, con cuatro zonas.",
    ),
    _PARRA,
    (
        Factor("FF", _FREQUENCY, (under(1 / 5, 1), under(1 / 3, 2), under(1, 3), up_to(3, 4), more(5)), _A_YEAR, _RATE),
        Factor("SHA", _HARM, (
            says(1, "no risk", "sin riesgo"),
            says(3, "medium risk", "riesgo medio"),
            says(5, "high risk", "riesgo alto"),
        )),
        Factor("IC", L("Quality impact", "Impacto en la calidad"), (
            says(1, "no effect", "sin efecto"),
            says(2, "slight defects", "defectos leves"),
            says(3, "rework", "reproceso"),
            says(4, "product scrapped", "producto desechado"),
            says(5, "reaches the customer", "llega al cliente"),
        )),
        Factor("IP", _PRODUCTION, _by_share(1, 2, 3, 4, 5), _LOST, _SHARE),
        Factor("BM", L("Poor maintainability", "Baja mantenibilidad"), (
            says(1, "easy to restore", "fácil de restablecer"),
            says(3, "slow to restore", "lento de restablecer"),
            says(5, "very hard to restore", "muy difícil de restablecer"),
        )),
        Factor("CM", _REPAIR, _by_share(1, 2, 3, 4, 5), L("of its value", "de su valor"), Portion(least=0)),
    ),
    "FF × 0.2 × (SHA + IC + IP + BM + CM)",
    axes=("FF", "0.2 × (SHA + IC + IP + BM + CM)"),
    matrix=Matrix.drawn((1, 2, 3, 4, 5), {
        5: "H V V V V",
        4: "H H H H V",
        3: "M M M H V",
        2: "L L L M M",
        1: "L L L M M",
    }),
)  # fmt: skip


def _criterion(name: str, label: L, *described: Level, unit: L | None = None) -> Factor:
    """Rated 1 to 10; the ratings between those described are allowed too."""
    levels = {points: Level(points) for points in range(1, 11)} | {level.points: level for level in described}
    return Factor(name, label, tuple(levels.values()), unit, _RATE, between=True)


AHP = Model(
    "ahp",
    L("AHP", "AHP"),
    L(
        "Analytic hierarchy process: your own criteria, weighed in pairs. It gives a full, defensible order.",
        "Proceso analítico jerárquico: sus propios criterios, ponderados por pares. Da un orden completo y defendible.",
    ),
    f"Saaty; {_PARRA}",
    (
        _criterion(
            "frequency", L("Frequency", "Frecuencia"),
            says(1, "every 10 years or more", "cada 10 años o más", 1 / 10),
            says(2, "every 7 to 9 years", "cada 7 a 9 años", 1 / 7),
            says(3, "every 4 to 6 years", "cada 4 a 6 años", 1 / 4),
            says(4, "every 2 to 3 years", "cada 2 a 3 años", 1 / 2),
            says(5, "yearly", "cada año", 1),
            says(6, "every 9 months", "cada 9 meses", 4 / 3),
            says(7, "half-yearly", "cada semestre", 2),
            says(8, "quarterly", "cada trimestre", 4),
            says(9, "monthly", "cada mes", 12),
            says(10, "weekly", "cada semana"),
            unit=_A_YEAR,
        ),
        _criterion(
            "detection", L("Detection", "Detección"),
            says(1, "fully automated and calibrated", "automática del todo y calibrada"),
            says(2, "fully automated", "automática del todo"),
            says(3, "three quarters automated", "automática en tres cuartos"),
            says(5, "a quarter automated", "automática en un cuarto"),
            says(7, "by eye only", "solo visual"),
            says(10, "no checks", "sin controles"),
        ),
        _criterion(
            "severity", L("Severity", "Severidad"),
            says(1, "no effect", "sin efecto"),
            *(says(points, "slight", "leve") for points in (2, 3, 4)),
            *(says(points, "service degraded", "servicio degradado") for points in (5, 6, 7)),
            says(8, "function lost", "pérdida de la función"),
            says(9, "breaks the law", "incumple la ley"),
            says(10, "deaths", "muertes"),
        ),
        _criterion(
            "cost", L("Cost", "Costo"),
            says(1, "trivial", "insignificante"),
            says(4, "significant", "significativo"),
            says(6, "costly repair", "reparación costosa"),
            says(8, "all production lost", "se pierde toda la producción"),
            says(10, "safety or environmental claims", "indemnizaciones por seguridad o ambiente"),
        ),
    ),
    extra=Column("criterion", L("Criterion", "Criterio"), Points(least=0, percent=True), help=L(
        "A criterion of your own: a number from 0 up, higher where the asset is more critical.",
        "Un criterio propio: un número desde 0, mayor cuanto más crítico sea el activo.",
    )),
    scoring=Scoring.HIERARCHY,
    tables=("criteria",),
)  # fmt: skip

TRANSMISSION = Model(
    "transmission",
    L("Transmission", "Transmisión"),
    L(
        "For power lines and substations: what failures cost, raised by intangibles, safety and environment.",
        "Para líneas y subestaciones: lo que cuestan las fallas, agravado por intangibles, seguridad y ambiente.",
    ),
    AIRPORT.source,
    (
        Factor("CC", L("Cost of poor quality", "Costo de mala calidad")),
        Factor("CIS", L("Cost of penalties", "Costo de penalizaciones")),
        Factor("CR", L("Cost of repair", "Costo de reparación")),
        Factor("FI", L("Intangibles factor", "Factor de intangibles")),
        Factor("FS", L("Safety factor", "Factor de seguridad")),
        Factor("FMA", L("Environment factor", "Factor ambiental")),
    ),
    "(CC + CIS + CR) × FI × FS × FMA",
)

HOTEL = Model(
    "hotel",
    L("Hotel", "Hotel"),
    L(
        "For buildings and services with no records: a panel agrees on frequency, consequence and detectability.",
        "Para edificios y servicios sin registros: un panel acuerda frecuencia, consecuencia y detectabilidad.",
    ),
    AIRPORT.source,
    (
        Factor("frequency", L("Frequency", "Frecuencia")),
        Factor("consequence", L("Consequence", "Consecuencia"), aliases="consequences|consecuencias"),
        Factor("detectability", L("Detectability", "Detectabilidad"), aliases="detection|detección"),
    ),
    "frequency × consequence × detectability",
    axes=("frequency", "consequence × detectability"),
    delphi=True,
    tables=("delphi",),
)

OWN_CLASS = Column(
    "own_class",
    L("Own class", "Clase propia"),
    help=L(
        "The class that your plant gives it, such as A or Vital. It stands in place of the zone.",
        "La clase que le da su planta, como A o Vital. Reemplaza a la zona.",
    ),
)
CUSTOM = Model(
    "custom",
    L("Own formula", "Fórmula propia"),
    L(
        "Your company has its own method, or none of these fits: name the factors and write the arithmetic.",
        "Su empresa tiene su propio método, o ninguno de estos sirve: nombre los factores y escriba la aritmética.",
    ),
    "",
    (),
    columns=(OWN_CLASS,),
    extra=Column("factor", L("Factor", "Factor"), Points(percent=True)),
    user_defined=True,
    tables=("custom_scales",),
)

MODELS = {model.name: model for model in (FLOWCHART, CTR, MCR, AHP, TRANSMISSION, HOTEL, AIRPORT, CUSTOM)}

# By model, what each of its factors is measured as by the work orders, and in which multiple.
MEASURED = {
    "ctr": {"FF": ("per_year", 1), "CM": ("cost", 1)},
    "mcr": {"FF": ("per_year", 1)},
    "flowchart": {"F": ("hours_between", 1), "M": ("repair_hours", 60)},
    "ahp": {"frequency": ("per_year", 1)},
    "airport": {"frequency": ("per_year", 1), "repair_time": ("repair_hours", 1), "repair_cost": ("cost", 1)},
}
