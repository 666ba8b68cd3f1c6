"""What has happened: work orders, the lives of parts, and each mode's count of failures."""

from dataclasses import replace

from rbm.methods.keys import Key
from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import AMOUNT, YES_NO, Choice, Day, Many, Number
from rbm.study.moments import Hours, Moment
from rbm.study.size import MOST_ROWS
from rbm.study.text import Label as L
from rbm.topics.fleet.tables import MACHINE
from rbm.topics.risk.tables.modes import MODE_CODE


class Figure(Key):
    """What can be both typed and recorded."""

    RATE = "rate"
    LOSS = "loss"
    PLANNED_COST = "planned_cost"
    LIFE = "life"
    UPKEEP = "upkeep"
    CRITICALITY = "criticality"


class Counts(Key):
    TYPED = "typed"
    RECORD = "record"


FIGURE = Choice(
    {
        Figure.RATE: L("Failures a year", "Fallas al año"),
        Figure.LOSS: L("Cost of a failure", "Costo de una falla"),
        Figure.PLANNED_COST: L("Cost of a planned repair", "Costo de una reparación planeada"),
        Figure.LIFE: L("Life of the part", "Vida de la pieza"),
        Figure.UPKEEP: L("Maintenance a year", "Mantenimiento al año"),
        Figure.CRITICALITY: L("Criticality", "Criticidad"),
    }
)
COUNTS = Choice({Counts.TYPED: L("Typed", "Escrita"), Counts.RECORD: L("From the record", "Del registro")})
_HOURS = Hours(0, 1e6)
WORK_ORDERS = TableSpec(
    "work_orders",
    L("Work orders", "Órdenes de trabajo"),
    L(
        "A row for each order, planned ones too. An export of your maintenance system can be uploaded as it comes.",
        "Una fila por orden, también las planeadas. Puede cargar tal cual lo que exporta su sistema de mantenimiento.",
    ),
    (
        Column("order", L("Order", "Orden")),
        Column("asset", L("Asset", "Activo"), refers=MACHINE),
        Column(
            "date",
            L("Date", "Fecha"),
            Moment(),
            help=L("When it failed, or the work began.", "Cuándo falló, o cuándo empezó el trabajo."),
        ),
        Column("finished", L("Finished", "Terminada"), Moment()),
        Column(
            "type",
            L("Type", "Tipo"),
            help=L("Corrective, preventive, or your own codes.", "Correctiva, preventiva o sus propios códigos."),
        ),
        Column("status", L("Status", "Estado")),
        Column("description", L("Description", "Descripción")),
        Column(
            "downtime_hours",
            L("Downtime (hours)", "Parada (horas)"),
            _HOURS,
            help=L("How long the machine could not work.", "Cuánto tiempo no pudo trabajar la máquina."),
        ),
        Column("repair_hours", L("Repair time (hours)", "Tiempo de reparación (horas)"), _HOURS),
        Column(
            "cost",
            L("Cost", "Costo"),
            Number(),
            help=L("A negative cost is a credit.", "Un costo negativo es un abono."),
        ),
        Column("currency", L("Currency", "Moneda"), help=L("Blank: the study's.", "Vacío: la del estudio.")),
        Column(
            "code",
            L("Failure code", "Código de falla"),
            refers=Reference("modes", "code", keep=True, loose=True),
            help=L("A failure mode's code, or one of your own.", "El código de un modo de falla, o uno propio."),
        ),
        Column("parent", L("Parent order", "Orden superior")),
        Column(
            "origin",
            L("Cell to put right", "Celda por corregir"),
            help=L(
                "Filled in on upload, where a row has to be set aside.",
                "Se llena al cargar, cuando hay que apartar una fila.",
            ),
        ),
    ),
    aliases="orders|órdenes|workorders|ordens de serviço|ordens",
    most_rows=MOST_ROWS,
)

EXCHANGE_RATES = TableSpec(
    "exchange_rates",
    L("Exchange rates", "Tasas de cambio"),
    L(
        "For work orders in another currency than the study's.",
        "Para órdenes en una moneda distinta de la del estudio.",
    ),
    (
        Column("currency", L("Currency", "Moneda"), required=True),
        Column(
            "per_unit",
            L("For one of the study's", "Por una de la del estudio"),
            Number(above=0),
            required=True,
            help=L("4100, if a study in USD has orders in COP.", "4100, si un estudio en USD tiene órdenes en COP."),
        ),
    ),
    key=("currency",),
    most_rows=200,
)

CHOSEN_FIGURES = TableSpec(
    "chosen_figures",
    L("Figures that count", "Cifras que cuentan"),
    L(
        "Where a figure is both typed and recorded, the one that was chosen.",
        "Cuando una cifra está escrita y también registrada, la que se eligió.",
    ),
    (
        Column("figure", L("Figure", "Cifra"), FIGURE, required=True),
        replace(MODE_CODE, required=False),
        Column("option", L("Option", "Opción"), refers=Reference("options", "option")),
        Column("machine", L("Machine", "Máquina"), refers=MACHINE),
        Column("counts", L("Counts", "Cuenta"), COUNTS, required=True),
    ),
)

LIVES = TableSpec(
    "lives",
    L("Lives of parts", "Vidas de las piezas"),
    L(
        "The age at which each part failed. List too those still running, and those changed before they failed.",
        "La edad a la que falló cada pieza. Incluya las que siguen funcionando y las que se cambiaron antes de fallar.",
    ),
    (
        replace(MODE_CODE, refers=Reference("modes", "code", keep=True)),
        Column("age", L("Age", "Edad"), Number(), required=True, aliases="life|vida|age at failure|time to failure"),
        Column(
            "failed",
            L("Failed", "Falló"),
            YES_NO,
            help=L(
                "No: still running, or changed for another reason.",
                "No: sigue funcionando, o se cambió por otra razón.",
            ),
        ),
        Column(
            "entry_age",
            L("Age when records began", "Edad al iniciar el registro"),
            Number(),
            help=L("Blank: it was watched from new.", "Vacío: se observó desde nueva."),
        ),
        Column(
            "count",
            L("Parts alike", "Piezas iguales"),
            Number(1, 1_000_000, whole=True),
            aliases="quantity|cantidad",
            help=L("Blank: 1.", "Vacío: 1."),
        ),
    ),
    aliases="vidas|life data",
    most_rows=250_000,
)

HISTORY = TableSpec(
    "history",
    L("Failure history", "Historial de fallas"),
    L(
        "How often a mode has happened, and in how long. No failures in several years is worth recording too.",
        "Cuántas veces ha ocurrido un modo, y en cuánto tiempo. También vale registrar cero fallas en varios años.",
    ),
    (
        replace(MODE_CODE, refers=Reference("modes", "code", keep=True)),
        Column(
            "failures",
            L("Failures", "Fallas"),
            Number(0, 100_000, whole=True),
            aliases="fallos|number of failures|número de fallas|events|eventos|failure count|no. of failures|"
            "no. de fallas|cantidad de fallas",
        ),
        Column(
            "years",
            L("Years", "Años"),
            Number(0.001, 1e6),
            aliases="years observed|años observados|años de observación|period (years)|período (años)",
            help=L(
                "Years observed, added up over like machines: three machines for two years is 6.",
                "Años observados, sumando las máquinas iguales: tres máquinas durante dos años son 6.",
            ),
        ),
        Column("source", L("Source", "Fuente")),
    ),
    key=("code",),
    aliases="historial|histórico|historial de fallos",
)

TABLES = (WORK_ORDERS, EXCHANGE_RATES, LIVES, HISTORY, CHOSEN_FIGURES)
LEARNING = (
    Column(
        "prior_years",
        L("The experts' estimate counts as (years)", "La estimación de los expertos vale (años)"),
        Number(0, 10_000),
        aliases="prior strength",
        help=L(
            "With 2, a mode's typed failures a year count as much as two years of records. Blank: as half a failure.",
            "Con 2, las fallas al año escritas para un modo cuentan como dos años de registros. Vacío: media falla.",
        ),
    ),
    Column(
        "use_history",
        L("Use the combined rate", "Usar la tasa combinada"),
        YES_NO,
        default=False,
        help=L(
            "Yes: a mode's typed rate is combined with its typed history. No: the typed rate counts.",
            "Sí: la tasa escrita de un modo se combina con su historial escrito. No: cuenta la tasa escrita.",
        ),
    ),
)
AGE_UNIT = Choice(
    {
        "hours": L("operating hours", "horas de operación"),
        "days": L("days", "días"),
        "weeks": L("weeks", "semanas"),
        "months": L("months", "meses"),
        "years": L("years", "años"),
    },
    {"hours": "h|hour|hora|horas", "days": "d|day|día", "weeks": "week", "months": "month|mes", "years": "year|año"},
    open=True,
)
OF_ORDERS = (
    Column(
        "corrective_types",
        L("Order types that are failures", "Tipos de orden que son fallas"),
        Many(commas=False),
        help=L(
            "Parted by semicolons. Blank: those that say so in words, such as corrective or breakdown.",
            "Separados por punto y coma. Vacío: los que lo dicen con palabras, como correctiva o avería.",
        ),
    ),
    Column(
        "other_types",
        L("Order types that are not failures", "Tipos de orden que no son fallas"),
        Many(commas=False),
        help=L(
            "With these listed, a type that is in neither list is asked about.",
            "Si se indican, se pregunta por todo tipo que no esté en ninguna de las dos listas.",
        ),
    ),
    Column(
        "observed_from",
        L("The record starts on", "El registro empieza el"),
        Day(),
        help=L("Blank: the first order's date.", "Vacío: la fecha de la primera orden."),
    ),
    Column(
        "observed_to",
        L("The record ends on", "El registro termina el"),
        Day(),
        help=L("Blank: the last order's date.", "Vacío: la fecha de la última orden."),
    ),
    Column(
        "repeat_days",
        L("Same failure within (days)", "Misma falla dentro de (días)"),
        Number(0, 365, whole=True),
        default=0,
        help=L(
            "Orders on one asset within so many days of the first are one failure. 0: only on the same day.",
            "Las órdenes de un activo hasta esos días después de la primera son una sola falla. 0: solo el mismo día.",
        ),
    ),
    Column(
        "location_depth",
        L("Levels that name a machine", "Niveles que nombran una máquina"),
        Number(1, 12, whole=True),
        help=L(
            "With 3, orders on PL1-A2-P01-MOT count for PL1-A2-P01. Blank: each location as it is written.",
            "Con 3, las órdenes de PL1-A2-P01-MOT cuentan para PL1-A2-P01. Vacío: cada ubicación como está escrita.",
        ),
    ),
    Column(
        "required_hours",
        L("Hours a week that machines are needed", "Horas por semana en que se necesitan las máquinas"),
        Number(above=0, most=168),
        default=168,
        help=L("Availability is a share of these.", "La disponibilidad es una parte de estas horas."),
    ),
    Column(
        "downtime_cost",
        L("Cost of an hour of downtime", "Costo de una hora de parada"),
        AMOUNT,
        help=L(
            "Lost production, which orders do not show. With the repair, it makes a failure's loss.",
            "La producción perdida, que las órdenes no muestran. Con la reparación, da la pérdida por falla.",
        ),
    ),
)
SETTINGS = (
    *OF_ORDERS,
    Column(
        "age_unit",
        L("Unit of the parts' ages", "Unidad de la edad de las piezas"),
        AGE_UNIT,
        help=L("For the table of lives.", "Para la tabla de vidas."),
    ),
    *LEARNING,
)
