"""What is known of each failure mode for choosing its maintenance strategy, and the budget."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from rbm.methods.keys import Key
from rbm.study.declare import Column, TableSpec
from rbm.study.intervals import Interval
from rbm.study.kinds import AMOUNT, SHARE, YES_NO, Choice, Number, Rate, as_text
from rbm.study.notation import Notation
from rbm.study.problems import Invalid
from rbm.study.rates import Frequency
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.actions.tables import ACTIONS
from rbm.topics.risk.tables.modes import MODE_CODE


class PolicyName(Key):
    """DEMANDED is the task that the law or the maker asks for, where no policy gives one."""

    ON_CONDITION = "on-condition"
    REPLACE_AT_AGE = "replace-at-age"
    FAILURE_FINDING = "failure-finding"
    RUN_TO_FAILURE = "run-to-failure"
    REDESIGN = "redesign"
    DEMANDED = "demanded"
    UNDECIDED = "undecided"


_NO_TIME = re.compile(r"0+([.,]0+)? ?[^\W\d]*|at once|immediate(ly)?|(de )?inmediat(o|amente)", re.IGNORECASE)
HARM = Choice(
    {
        "safety": L("safety", "seguridad"),
        "environment": L("environment", "medio ambiente"),
        "production": L("production", "producción"),
        "repair": L("repair", "reparación"),
    },
    {
        "safety": "people|personas|segurança|sécurité",
        "environment": "environmental|ambiente|ambiental|medioambiente",
        "production": "operational|operations|operacional|operación",
        "repair": "repair only|non-operational|solo reparación|no operacional",
    },
)
SHAPES = Choice(
    {
        1.0: L("at random", "al azar"),
        2.0: L("wears gradually", "desgaste gradual"),
        3.5: L("wears out sharply", "desgaste marcado"),
    },
    {
        1.0: "random|aleatorio|aleatoria",
        2.0: "gradual|gradually|se desgasta gradualmente",
        3.5: "sharp|sharply|desgaste brusco",
    },
)


@dataclass(frozen=True)
class Duration(Interval):
    """A length of time, written as an interval is. With `zero`, none at all is taken too, and stored as a blank."""

    zero: bool = False

    def read(self, raw: object, notation: Notation) -> str | None:
        if self.zero and _NO_TIME.fullmatch(as_text(raw)):
            return None
        try:
            return super().read(raw, notation)
        except Invalid as invalid:
            raise Invalid("not_a_duration") if invalid.key == "not_an_interval" else invalid from None


@dataclass(frozen=True)
class WeibullShape(Number):
    """A number, or the words for one.

    >>> WeibullShape().parse("Wears out sharply"), WeibullShape().parse("2.5")
    (3.5, 2.5)
    """

    def read(self, raw: object, notation: Notation) -> float | None:
        in_words = isinstance(raw, str) and raw[0].isalpha()
        value: float | None = SHAPES.read(raw, notation) if in_words else super().read(raw, notation)
        return value


STRATEGY = TableSpec(
    "strategy",
    L("Strategy", "Estrategia"),
    L(
        "A row for each mode: the answers that its maintenance strategy follows from. Leave blank what nobody knows.",
        "Una fila por modo: las respuestas de las que sale su estrategia. Deje vacío lo que nadie sabe.",
    ),
    (
        MODE_CODE,
        Column(
            "hidden",
            L("Hidden", "Oculta"),
            YES_NO,
            aliases="oculto|hidden failure|falla oculta",
            help=L(
                "A failure is hidden if nobody would notice it in normal work, as with a stuck relief valve.",
                "Una falla es oculta si nadie la notaría en el trabajo normal, como una válvula de alivio pegada.",
            ),
        ),
        Column(
            "harm",
            L("Harm", "Daño"),
            HARM,
            help=L("The worst that one failure can do.", "Lo peor que puede causar una falla."),
        ),
        Column(
            "gives_warning",
            L("Gives warning", "Da aviso"),
            YES_NO,
            help=L(
                "Whether a check could see it coming: vibration, heat, noise, a crack, a leak.",
                "Si una revisión podría verla venir: vibración, calor, ruido, una grieta, una fuga.",
            ),
        ),
        Column(
            "warning_time",
            L("Warning time", "Tiempo de aviso"),
            Duration(),
            aliases="p-f|p-f interval|intervalo p-f",
            help=L(
                "From the first sign that a check can see to the failure, such as 6 weeks. Take the shortest likely.",
                "Desde la primera señal que ve una revisión hasta la falla, como 6 semanas. Tome el menor probable.",
            ),
        ),
        Column(
            "time_to_act",
            L("Time to act", "Tiempo para actuar"),
            Duration(zero=True),
            help=L(
                "To get the parts and stop the machine, once the sign is seen. Blank: at once.",
                "Para conseguir repuestos y parar la máquina, una vez vista la señal. Vacío: de inmediato.",
            ),
        ),
        Column(
            "detection_chance",
            L("Chance of detection", "Probabilidad de detección"),
            SHARE,
            help=L(
                "The chance that one check sees a sign that is there. Blank: 90%.",
                "La probabilidad de que una revisión vea una señal que ya existe. Vacío: 90%.",
            ),
        ),
        Column("check_cost", L("Cost of a check", "Costo de una revisión"), AMOUNT),
        Column(
            "wears_out",
            L("Wears out", "Se desgasta"),
            YES_NO,
            help=L(
                "Whether an old part is likelier to fail than a new one.",
                "Si una pieza vieja tiene más probabilidad de fallar que una nueva.",
            ),
        ),
        Column(
            "typical_life",
            L("Typical life", "Vida típica"),
            Duration(),
            help=L(
                "The age by which half of such parts have failed, such as 3 years or 8000 hours.",
                "La edad a la que ya falló la mitad de esas piezas, como 3 años u 8000 horas.",
            ),
        ),
        Column(
            "shape",
            L("Shape", "Forma"),
            WeibullShape(0.1, 50),
            aliases="beta|weibull shape",
            help=L(
                "“At random” (1), “wears gradually” (2), “wears out sharply” (3.5), or any Weibull shape.",
                "«Al azar» (1), «desgaste gradual» (2), «desgaste marcado» (3,5) o una forma de Weibull.",
            ),
        ),
        Column(
            "planned_cost",
            L("Cost of a planned repair", "Costo de la reparación planeada"),
            AMOUNT,
            help=L(
                "The same repair or replacement, done at a chosen time before the failure.",
                "La misma reparación o el mismo cambio, hecho en un momento elegido antes de la falla.",
            ),
        ),
        Column(
            "tolerable_per_year",
            L("Tolerable failures a year", "Fallas tolerables al año"),
            Frequency(above=0, most=1e6),
            help=L(
                "For a failure that harms people or the environment: 0.001, or “once in 1000 years”.",
                "Para una falla que daña a personas o al ambiente: 0,001, o «una vez en 1000 años».",
            ),
        ),
        Column(
            "availability",
            L("Availability wanted", "Disponibilidad deseada"),
            Rate(above=0, below=1),
            aliases="disponibilidad",
            help=L(
                "The share of the time in which a hidden function must work, such as 99%. At least 95%.",
                "La parte del tiempo en que una función oculta debe servir, como 99%. Al menos 95%.",
            ),
        ),
        Column(
            "longest_interval",
            L("Longest interval allowed", "Intervalo máximo permitido"),
            Duration(),
            help=L(
                "What the law or the maker demands, if anything.", "Lo que exige la ley o el fabricante, si aplica."
            ),
        ),
        Column(
            "sign",
            L("What to check", "Qué revisar"),
            help=L("Such as “the vibration”. It words the task.", "Como «la vibración». Con esto se redacta la tarea."),
        ),
        Column(
            "separate",
            L("Separate task", "Tarea aparte"),
            YES_NO,
            help=L(
                "Yes: its task joins the plan even if a like task already covers the mode.",
                "Sí: su tarea se suma al plan aunque una tarea parecida ya cubra el modo.",
            ),
        ),
        *(replace(ACTIONS.column(name), aliases="") for name in ("owner", "hours")),
        Column("life_source", L("Source of the life", "Fuente de la vida")),
    ),
    key=("code",),
    aliases="strategies|estrategias",
)

TABLES = (STRATEGY,)
SETTINGS = (
    Column(
        "budget",
        L("Budget a year", "Presupuesto anual"),
        AMOUNT,
        aliases="presupuesto",
        help=L(
            "For the checks, tests and planned replacements that the strategies call for. Blank: no limit.",
            "Para las revisiones, pruebas y cambios planeados que piden las estrategias. Vacío: sin límite.",
        ),
    ),
    Column(
        "other_modes",
        L("For the other modes", "Para los demás modos"),
        Choice(
            {
                "time-based": L("time-based maintenance", "mantenimiento por tiempo"),
                PolicyName.RUN_TO_FAILURE: L("repair when they fail", "reparar cuando fallen"),
            }
        ),
        help=L(
            "Your choice for the non-critical modes that have no strategy of their own. Blank: not decided.",
            "Su elección para los modos no críticos que no tienen estrategia propia. Vacío: sin decidir.",
        ),
    ),
)
StrategyRow = Row[Literal["strategy"]]
