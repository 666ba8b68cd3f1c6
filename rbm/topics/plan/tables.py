"""What the plan keeps: the work done, the dates that it gave, and what its calendar files held."""

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.intervals import Interval
from rbm.study.kinds import LONG_TEXT, Choice, Day, Many, Number
from rbm.study.size import MOST_ROWS
from rbm.study.text import Label as L
from rbm.topics.fleet.tables import DIAL, MACHINE
from rbm.topics.strategy.tables import PolicyName

CALENDAR_EVENTS = TableSpec(
    "calendar_events",
    L("Exported calendar", "Calendario exportado"),
    L(
        "Kept by the app: what earlier calendar files held, so that the next one updates or cancels it.",
        "Lo lleva la aplicación: lo que tenían los calendarios anteriores, para que el próximo lo actualice o cancele.",
    ),
    (
        Column("uid", L("Calendar identifier", "Identificador de calendario"), required=True),
        Column("summary", L("Exported text", "Texto exportado"), LONG_TEXT),
        Column("exported", L("Events exported", "Eventos exportados"), Number(1, 400, whole=True), required=True),
        Column("first_day", L("First day exported", "Primer día exportado"), Day(), required=True),
    ),
    key=("uid",),
    most_rows=MOST_ROWS,
    records=True,
    working=True,
)

_TASK = (
    Column("task", L("Task", "Tarea"), LONG_TEXT, required=True),
    Column("codes", L("Codes", "Códigos"), Many(), refers=Reference("modes", "code", keep=True)),
    Column("equipment", L("Equipment", "Equipo"), refers=MACHINE),
    Column("every", L("Every", "Cada"), Interval()),
    Column("owner", L("Owner", "Responsable")),
    Column(
        "policy",
        L("Policy", "Política"),
        Choice(
            {
                PolicyName.ON_CONDITION: L("on condition", "por condición"),
                PolicyName.REPLACE_AT_AGE: L("replace at an age", "cambio por edad"),
                PolicyName.FAILURE_FINDING: L("failure finding", "búsqueda de fallas"),
                PolicyName.REDESIGN: L("redesign", "rediseño"),
                PolicyName.DEMANDED: L("demanded by the law or the maker", "exigida por la ley o el fabricante"),
            }
        ),
        help=L("Only for a strategy's own task.", "Solo para la tarea propia de una estrategia."),
    ),
)
DONE_TASKS = TableSpec(
    "done_tasks",
    L("Work done", "Trabajos hechos"),
    L(
        "A row for each time that a task of the plan was marked as done.",
        "Una fila por cada vez que una tarea del plan se marcó como hecha.",
    ),
    (
        Column("done_on", L("Done on", "Hecha el"), Day(), required=True, past=True),
        *_TASK,
        Column("was_due", L("Was due on", "Tocaba el"), Day()),
        Column("hours", L("Meter", "Contador"), DIAL),
    ),
    most_rows=MOST_ROWS,
    records=True,
)
FIRST_DATES = TableSpec(
    "first_dates",
    L("Dates given", "Fechas asignadas"),
    L(
        "Kept by the app: the first date that it gave to each task that had none, so that it stays put.",
        "Lo lleva la aplicación: la primera fecha que dio a cada tarea que no tenía, para que no se mueva.",
    ),
    (Column("first_due", L("First due on", "Toca por primera vez el"), Day(), required=True), *_TASK),
    most_rows=MOST_ROWS,
    records=True,
)

TABLES = (DONE_TASKS, FIRST_DATES, CALENDAR_EVENTS)
SETTINGS = (
    Column(
        "plan_start",
        L("Plan starts on", "Inicio del plan"),
        Day(),
        help=L("Such as 2027-01-01. Blank: today.", "Como 2027-01-01. Vacío: hoy."),
    ),
    Column(
        "working_days",
        L("Working days", "Días laborables"),
        Choice(
            {
                5: L("Monday to Friday", "lunes a viernes"),
                6: L("Monday to Saturday", "lunes a sábado"),
                7: L("every day", "todos los días"),
            }
        ),
        help=L(
            "A job that falls on another day is due on the working day before. "
            "Blank: Monday to Friday, once there are machines.",
            "Un trabajo que cae en otro día toca el laborable anterior. Vacío: lunes a viernes, cuando hay máquinas.",
        ),
    ),
    Column(
        "holidays",
        L("Days off", "Días festivos"),
        Many(Day(), commas=False),
        help=L("Such as 2026-12-25; 2027-01-01.", "Como 2026-12-25; 2027-01-01."),
    ),
)
