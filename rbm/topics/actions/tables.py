"""The tasks of today's plan and those that the HAZOP adds, and the hours that their intervals may be in."""

from typing import Literal

from rbm.methods.keys import Key
from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.intervals import Interval
from rbm.study.kinds import AMOUNT, LONG_TEXT, Choice, Day, Many, Number
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.fleet.tables import DIAL, FAMILY, MACHINE
from rbm.topics.risk.tables.modes import CODE_ALIASES


class Status(Key):
    OPEN = "open"
    IN_PROGRESS = "in_progress"
    DONE = "done"
    EXISTING = "existing"
    CANCELLED = "cancelled"


KIND = Choice(
    {
        "inspection": L("inspection", "inspección"),
        "service": L("service", "servicio"),
        "test": L("test", "prueba"),
        "replacement": L("replacement", "reemplazo"),
        "redesign": L("redesign", "rediseño"),
        "procedure": L("procedure", "procedimiento"),
        "training": L("training", "capacitación"),
    },
    {
        "inspection": "inspeção",
        "service": "serviço|entretien",
        "test": "ensayo|teste|ensaio|essai",
        "replacement": "cambio|sustitución|substituição|remplacement",
        "redesign": "reprojeto|reconception",
        "procedure": "procedimento",
        "training": "entrenamiento|formación|treinamento|formation",
    },
    open=True,
)


OWNER = Column(
    "owner",
    L("Owner", "Responsable"),
    aliases="responsible|responsibility|assigned to|who|quién|trade|"
    "encargado|ejecutor|a realizar por|responsável|pilote",
)


STATUS = Column(
    "status",
    L("Status", "Estado"),
    Choice(
        {
            Status.OPEN: L("open", "pendiente"),
            Status.IN_PROGRESS: L("in progress", "en curso"),
            Status.DONE: L("done", "hecha"),
            Status.EXISTING: L("existing", "existente"),
            Status.CANCELLED: L("cancelled", "cancelada"),
        },
        {
            Status.OPEN: "new|pending|proposed|planned|scheduled|to do|not started|overdue|abierta|abierto|nueva|nuevo|"
            "propuesta|propuesto|programada|programado|planeada|por hacer|vencida|aberta|aberto|pendente|ouvert|"
            "ouverte|à faire",
            Status.IN_PROGRESS: "started|ongoing|under way|en proceso|en progreso|en ejecución|em andamento|en cours",
            Status.DONE: "closed|complete|completed|finished|implemented|hecho|cerrada|cerrado|completada|completado|"
            "terminada|terminado|realizada|realizado|ejecutada|ejecutado|finalizada|finalizado|implementada|"
            "implementado|concluída|concluído|fait|terminé|terminée|clos",
            Status.EXISTING: "current|in place|active|actual|vigente|activa|activo|atual|existant|existante",
            Status.CANCELLED: "canceled|rejected|dropped|cancelado|anulada|anulado|descartada|rechazada|annulé|annulée",
        },
    ),
    aliases="state|action status|estatus|estado de la acción|situação|statut|état",
    help=L(
        "“Existing” marks a task of today's plan; the others are new.",
        "«Existente» marca una tarea del plan actual; las demás son nuevas.",
    ),
)


DUE = Column(
    "due",
    L("Due date", "Fecha límite"),
    Day(),
    aliases="deadline|target date|target completion date|next due|date|fecha|plazo|vencimiento|fecha objetivo|"
    "fecha de compromiso|fecha compromiso|próxima fecha|prazo|data limite|échéance|délai",
    help=L(
        "Such as 2027-03-31. For a recurring task, the next time that it is due.",
        "Como 2027-03-31. En una tarea recurrente, la próxima vez que toca.",
    ),
)


WORK_HOURS = Number(0, 100_000)


ACTIONS = TableSpec(
    "actions",
    L("Actions", "Acciones"),
    L(
        "The tasks of today's maintenance plan, and the actions that the HAZOP adds.",
        "Las tareas del plan de mantenimiento actual y las acciones que agrega el HAZOP.",
    ),
    (
        Column(
            "codes",
            L("Codes", "Códigos"),
            Many(),
            refers=Reference("modes", "code", keep=True),
            aliases=f"code|código|modes|modos|{CODE_ALIASES}",
            help=L(
                "The failure modes that it covers, such as MF01; MF02.",
                "Los modos de falla que cubre, como MF01; MF02.",
            ),
        ),
        Column(
            "action",
            L("Action", "Acción"),
            LONG_TEXT,
            required=True,
            aliases="actions|task|activity|proposed task|maintenance task|recommended action|recommended actions|"
            "recommendation|recommendations|acciones|tarea|actividad|tarea propuesta|tarea de mantenimiento|"
            "acción recomendada|acciones recomendadas|recomendación|recomendaciones|ação|ações|tarefa|"
            "ação recomendada|ações recomendadas|tâche|action recommandée|actions recommandées|task description|"
            "descripción de la tarea|descripción de la actividad",
        ),
        Column(
            "equipment",
            L("Equipment", "Equipo"),
            refers=MACHINE,
            aliases="asset|machine|activo|máquina|equipamento|équipement",
        ),
        FAMILY,
        Column("kind", L("Kind", "Tipo"), KIND, aliases="type|task type|tipo de tarea|tipo de tarefa|type de tâche"),
        Column(
            "every",
            L("Every", "Cada"),
            Interval(),
            aliases="interval|task interval|initial interval|frequency|task frequency|periodicity|intervalo|"
            "intervalo inicial|frecuencia|frecuencia de la tarea|frecuencia inicial|periodicidad|frequência|"
            "frequência da tarefa|periodicidade|intervalle|fréquence|périodicité",
            help=L(
                "Such as monthly, 15000 km, or 200 hours or 6 months. Blank: done once.",
                "Como mensual, 15000 km, o 200 horas o 6 meses. Vacío: se hace una vez.",
            ),
        ),
        OWNER,
        STATUS,
        DUE,
        Column(
            "hours",
            L("Work hours", "Horas de trabajo"),
            WORK_HOURS,
            aliases="duration|man hours|labour hours|labor hours|horas|horas hombre|hh|duración|duração|heures|"
            "durée|estimated time|tiempo estimado",
            help=L("The work that it takes each time.", "El trabajo que lleva cada vez."),
        ),
        Column(
            "cost",
            L("Cost of one job", "Costo de cada trabajo"),
            AMOUNT,
            aliases="costo|coste|job cost|task cost|cost per job|costo de la tarea|costo por trabajo|custo|coût",
            help=L("Labour and parts, each time.", "Mano de obra y repuestos, cada vez."),
        ),
        Column(
            "last_done",
            L("Last done", "Última vez"),
            Day(),
            past=True,
            aliases="last performed|last completed|date last done|last service|última ejecución|última fecha|"
            "última realización|fecha de última ejecución|último mantenimiento|última execução|dernière exécution",
            help=L(
                "Such as 2026-11-30. The next date follows from it. For a part never replaced, when it was fitted.",
                "Como 2026-11-30. De aquí sale la próxima fecha. Si la pieza nunca se cambió, cuándo se instaló.",
            ),
        ),
        Column(
            "last_done_hours",
            L("Meter when last done", "Contador la última vez"),
            DIAL,
            aliases="last service hours|hours at last service|last meter reading|horómetro último|último horómetro",
            help=L("What its machine's meter showed then.", "Lo que marcaba entonces el contador de su máquina."),
        ),
        Column(
            "meter_now",
            L("Meter today", "Contador hoy"),
            DIAL,
            aliases="current hours|current meter|current reading|horómetro actual|lectura actual",
            help=L("It moves to the readings, dated today.", "Pasa a las lecturas, con la fecha de hoy."),
        ),
        Column(
            "reason",
            L("Reason for its interval", "Motivo de su intervalo"),
            LONG_TEXT,
            help=L("Written when a strategy corrects the task.", "Se escribe cuando una estrategia corrige la tarea."),
        ),
    ),
    aliases="tasks|tareas|ações|tarefas|tâches|maintenance plan|plan de mantenimiento|plano de manutenção|"
    "plan de maintenance",
    known_by=(
        ("action", "codes", "equipment", "every", "owner"),
        ("action", "codes", "equipment", "family", "every"),
        ("action", "codes", "equipment", "family"),
        ("action", "equipment"),
    ),
)

TABLES = (ACTIONS,)
SETTINGS = (
    Column(
        "operating_hours",
        L("Operating hours a year", "Horas de operación al año"),
        Number(1, 8784),
        aliases="horas de operación",
        help=L(
            "Turns hours and shifts into dates, for a machine with no use of its own.",
            "Convierte horas y turnos en fechas, para una máquina sin uso propio.",
        ),
    ),
    Column("shift_hours", L("Operating hours a shift", "Horas de operación por turno"), Number(1, 24), default=8.0),
)
ActionRow = Row[Literal["actions"]]
