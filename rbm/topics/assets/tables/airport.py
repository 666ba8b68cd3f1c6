"""The airport model, whose traffic and incidence follow from what the equipment serves."""

from rbm.study.declare import Column
from rbm.study.kinds import AMOUNT, Choice, Number
from rbm.study.table import Cells
from rbm.study.text import Label as L
from rbm.topics.assets.tables.cells import Portion, Quantity, Words
from rbm.topics.assets.tables.declare import Factor, Measures, Model, more, says, up_to

# In the order in which they decide the traffic: {what is served: its scale}.
_TRAFFIC = {"passengers": "traffic", "movements": "traffic_movements", "cargo": "traffic_cargo"}
_SERVED = Choice(
    {
        "passengers": L("passengers", "pasajeros"),
        "movements": L("movements", "movimientos"),
        "cargo": L("cargo", "carga"),
        "all": L("all", "todo"),
    },
    {
        "passengers": "passenger|pasajero|baggage|equipaje|equipajes",
        "movements": "movement|aircraft|aeronaves|operaciones",
        "cargo": "freight",
        "all": "todos|fire|airfield|bomberos|incendios|aeródromo",
    },
)


def _from_serves(row: Cells, settings: Cells) -> Measures:
    serves = row["serves"] or ()
    served = [name for name in _TRAFFIC if name in serves or "all" in serves]
    if not served:
        return {}
    own, count = row["traffic_measured"], row["incidence_measured"]
    volume = settings[f"airport_{served[0]}"] if own is None else own
    return {"traffic": (_TRAFFIC[served[0]], volume), "incidence": ("incidence", count or len(served))}


def _traffic(name: str, label: L, unit: L, *limits: float) -> Factor:
    return Factor(name, label, (*map(up_to, limits, (1, 2, 4, 6, 9)), more(12)), unit)


def _volume(name: str, label: L, aliases: str) -> Column:
    about = L(
        "The airport's volume. It sets the traffic points of the equipment that serves it.",
        "El volumen del aeropuerto. Fija los puntos de tráfico de los equipos que lo atienden.",
    )
    forms = ("{}", "annual {}", "yearly {}", "{} per year", "{} a year", "{} volume", "airport {}", "traffic {}")
    spellings = (form.format(word) for word in (name, *aliases.split("|")) for form in forms)
    return Column(f"airport_{name}", label, AMOUNT, help=about, aliases="|".join(spellings))


AIRPORT = Model(
    "airport",
    L("Airport", "Aeropuerto"),
    L(
        "For fleets of ground equipment: it counts traffic, delays, and how many units can stand in for each other.",
        "Para flotas de equipos de tierra: cuenta el tráfico, las demoras y cuántas unidades pueden suplirse.",
    ),
    "del Castillo-Serpa, Brito-Ballina & Fraga-Guerra (2009)",
    (
        Factor("frequency", L("Frequency", "Frecuencia"), (up_to(9, 1), up_to(18, 3), up_to(29, 4), more(6)),
               L("failures a year", "fallas al año"), Quantity(least=0)),
        _traffic("traffic", L("Traffic", "Tráfico"), L("passengers a year or the like", "pasajeros al año o similar"),
                 1e5, 4e5, 1e6, 5e6, 2e7),
        Factor("incidence", L("Incidence", "Incidencia"), (
            says(1, "serves one kind of traffic", "atiende un tipo de tráfico", 1),
            says(1.1, "serves two", "atiende dos", 2),
            says(1.2, "serves all three; fire and airfield units", "atiende los tres; bomberos y aeródromo"),
        ), L("kinds of traffic", "tipos de tráfico"), Number(1, 3, whole=True)),
        Factor("repair_time", L("Repair time", "Tiempo de reparación"),
               (up_to(4, 1), up_to(22, 2), up_to(50, 4), more(6)), L("hours", "horas")),
        Factor("schedule_impact", L("Schedule impact", "Impacto en el itinerario"),
               (up_to(0.05, 0.05), up_to(0.25, 0.3), up_to(0.75, 0.5), up_to(0.95, 0.8), more(1)),
               L("of the largest penalty", "de la mayor penalización"), Portion(0, 1)),
        Factor("units", L("Units", "Unidades"), kind=Number(above=0)),
        Factor("repair_cost", L("Repair cost", "Costo de reparación"),
               (up_to(20, 3), up_to(90, 5), up_to(180, 10), more(25)), L("a repair", "por reparación")),
        Factor("safety", L("Harms people", "Daña a personas"), (says(0, "no", "no"), says(35, "yes", "sí"))),
        Factor("environment", L("Harms the environment", "Daña el ambiente"),
               (says(0, "no", "no"), says(30, "yes", "sí"))),
    ),
    "frequency × (traffic × incidence × repair_time × schedule_impact ÷ units + repair_cost + safety + environment)",
    axes=(
        "frequency",
        "traffic × incidence × repair_time × schedule_impact ÷ units + repair_cost + safety + environment",
    ),
    zones={"medium": 10, "high": 80},
    columns=(
        Column("serves", L("Serves", "Atiende"), Words(_SERVED), aliases="sirve", help=L(
            "In place of traffic and incidence: any of passengers, movements, cargo. Fire and airfield units: all.",
            "En lugar de tráfico e incidencia: pasajeros, movimientos o carga. Bomberos y aeródromo: todo.",
        )),
    ),
    settings=(
        _volume("passengers", L("Passengers a year", "Pasajeros al año"), "pasajeros|passenger"),
        _volume("movements", L("Aircraft movements a year", "Movimientos de aeronaves al año"),
                "movimientos|movement|aircraft movements"),
        _volume("cargo", L("Tonnes of cargo a year", "Toneladas de carga al año"),
                "carga|cargo tonnes|cargo tons|cargo t"),
    ),
    scales=(
        _traffic("traffic_movements", L("Traffic, by movements", "Tráfico, por movimientos"),
                 L("movements a year", "movimientos al año"), 1e4, 2e4, 5e4, 1e5, 2e5),
        _traffic("traffic_cargo", L("Traffic, by cargo", "Tráfico, por carga"),
                 L("tonnes a year", "toneladas al año"), 1e3, 5e3, 1e4, 5e4, 1e5),
    ),
    derive=_from_serves,
)  # fmt: skip
