"""The machines, and the readings of their meters."""

import re
from dataclasses import dataclass

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import AMOUNT, SHARE, YES_NO, Choice, Day, Many, Number, as_text
from rbm.study.notation import Notation
from rbm.study.size import MOST_ROWS
from rbm.study.text import Label as L

MACHINE = Reference("machines", "machine", keep=True, loose=True)
FAMILY = Column(
    "family",
    L("Family", "Familia"),
    help=L(
        "It holds for every machine of this family. Blank: for the family or the machine that its equipment names.",
        "Vale para cada máquina de esta familia. Vacío: para la familia o la máquina que nombra su equipo.",
    ),
)
UNIT = Choice(
    {"hour": L("hours", "horas"), "km": L("km", "km"), "mile": L("miles", "millas"), "cycle": L("cycles", "ciclos")},
    {"hour": "h|hora", "km": "kilometres|kilometers|kilómetros", "mile": "mi|milla", "cycle": "ciclo"},
)
DIAL = Number(0, 1e10)
_DIAL_NAMES = "hour meter|meter reading|odometer|mileage|horómetro|odómetro|kilometraje|lectura del contador"


@dataclass(frozen=True)
class _DayOrYear(Day):
    """People know the year in which they bought a machine."""

    def read(self, raw: object, notation: Notation) -> str:
        year = re.fullmatch(r"([12])[., ]?([0-9]{3})(?:[.,]0+)?", as_text(raw))
        return super().read(f"{year[1]}{year[2]}-01-01" if year else raw, notation)


MACHINES = TableSpec(
    "machines",
    L("Machines", "Máquinas"),
    L(
        "A row for each machine. Like machines share a family, and so their failure modes and their tasks.",
        "Una fila por máquina. Las máquinas iguales comparten una familia, y con ella sus modos de falla y sus tareas.",
    ),
    (
        Column(
            "machine",
            L("Machine", "Máquina"),
            required=True,
            aliases="asset|activo|code|código|tag|equipment|equipo",
            help=L("Its code, such as MAL-01.", "Su código, como MAL-01."),
        ),
        Column("name", L("Name", "Nombre")),
        Column("family", L("Family", "Familia"), aliases="machine type|equipment type|tipo de equipo|tipo de máquina"),
        Column("model", L("Model", "Modelo")),
        Column("site", L("Site", "Sitio"), aliases="obra|sede|ubicación|location"),
        Column(
            "in_service_from",
            L("In service from", "En servicio desde"),
            _DayOrYear(),
            aliases="year|año",
            help=L("A date, or a year.", "Una fecha, o un año."),
        ),
        Column(
            "in_service_to",
            L("In service until", "En servicio hasta"),
            Day(),
            aliases="retired|retirada",
            help=L(
                "Once retired, it has no jobs and keeps its past.",
                "Una vez retirada no tiene trabajos, y conserva su pasado.",
            ),
        ),
        Column(
            "hours_per_year",
            L("Use a year", "Uso al año"),
            Number(0, 1e9),
            aliases="hours a year|horas al año|horas/año|km per year|km al año",
            help=L(
                "In its meter's unit. It counts until there are two weeks of readings.",
                "En la unidad de su contador. Cuenta hasta que haya dos semanas de lecturas.",
            ),
        ),
        Column("hours_per_month", L("Use a month", "Uso al mes"), Number(0, 1e8), aliases="hours/month|horas/mes"),
        Column(
            "meter",
            L("Its meter counts", "Su contador mide"),
            UNIT,
            help=L("Blank: what its tasks go by, or else hours.", "Vacío: lo que usan sus tareas, o si no, horas."),
        ),
        Column(
            "hours",
            L("Meter today", "Contador hoy"),
            DIAL,
            aliases=_DIAL_NAMES,
            help=L("It moves to the readings, dated today.", "Pasa a las lecturas, con la fecha de hoy."),
        ),
        Column(
            "also_called",
            L("Also written", "También escrita"),
            Many(commas=False),
            help=L("Other spellings, parted by semicolons.", "Otras formas de escribirla, separadas por punto y coma."),
        ),
        Column("value", L("Value today", "Valor hoy"), AMOUNT, aliases="market value|valor|valor comercial"),
        Column("resale_decline", L("Value lost a year", "Valor que pierde al año"), SHARE),
        Column("running_cost", L("Running cost a year", "Costo de operación al año"), AMOUNT),
        Column("cost_increase", L("Yearly rise of that cost", "Aumento anual de ese costo"), Number()),
        Column("years_left", L("Years left", "Años que le quedan"), Number(0, 100, whole=True)),
        Column(
            "rental_price", L("Rent a day", "Alquiler por día"), AMOUNT, aliases="day rate|tarifa día|tarifa diaria"
        ),
        Column("rental_days", L("Days rented a year", "Días alquilada al año"), Number(0, 366)),
    ),
    key=("machine",),
    known_by=(("machine",),),
    aliases="fleet|flota|asset_list|Assets of the work orders|Activos de las órdenes",
    most_rows=5000,
)

READINGS = TableSpec(
    "readings",
    L("Meter readings", "Lecturas de contadores"),
    L(
        "What each machine's meter showed, and when. Hours, kilometres or cycles.",
        "Lo que marcaba el contador de cada máquina, y cuándo. Horas, kilómetros o ciclos.",
    ),
    (
        Column(
            "machine", L("Machine", "Máquina"), required=True, refers=MACHINE, aliases="asset|activo|equipment|equipo"
        ),
        Column("date", L("Date", "Fecha"), Day(), required=True, past=True),
        Column("hours", L("Reading", "Lectura"), DIAL, required=True, aliases=f"horas|km|cycles|ciclos|{_DIAL_NAMES}"),
        Column(
            "restarts_at",
            L("New meter starts at", "El contador nuevo empieza en"),
            DIAL,
            help=L(
                "Only when the meter was changed. The reading is then the old one's last.",
                "Solo si se cambió el contador. La lectura es entonces la última del anterior.",
            ),
        ),
        Column(
            "undated",
            L("Came with no date", "Vino sin fecha"),
            YES_NO,
            help=L(
                "Yes: its date is that of the upload, and it may be older. No job then waits longer for it.",
                "Sí: su fecha es la de la carga, y puede ser anterior. Ningún trabajo se aplaza entonces por ella.",
            ),
        ),
    ),
    aliases="lecturas|hour meters|horómetros",
    most_rows=MOST_ROWS,
)

TABLES = (MACHINES, READINGS)
SETTINGS: tuple[Column, ...] = ()
