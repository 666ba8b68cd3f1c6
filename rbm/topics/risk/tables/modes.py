"""The failure-mode register, its consequences, and the limits that rank it."""

from typing import Literal

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import AMOUNT, LONG_TEXT, RANK, SHARE, Choice, Many, Number
from rbm.study.rates import Frequency
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.fleet.tables import FAMILY, MACHINE

CODE_ALIASES = (
    "id|cod|ref|reference|referencia|mode code|failure mode code|failure mode id|codigo mf|codigo del modo de falla"
)
MODE_CODE = Column("code", L("Code", "Código"), required=True, refers=Reference("modes", "code"), aliases=CODE_ALIASES)
FULL_SCALE = 10
TAXONOMY = ("system", "equipment", "item", "part")
DIMENSIONS = {
    "financial": L("Financial", "Financiera"),
    "operational": L("Operational", "Operacional"),
    "regulatory": L("Regulatory", "Regulatoria"),
    "reputational": L("Reputational", "Reputacional"),
    "human": L("Human", "Humana"),
    "social": L("Social", "Social"),
    "environmental": L("Environmental", "Ambiental"),
}
_HARM_ALIASES = {
    "financial": "finance|economic|financiero|económica|económico|financeiro|financier",
    "operational": "operations|operación|operativa|operativo|producción|opérationnel",
    "regulatory": "legal|compliance|regulatorio|normativa|normativo|réglementaire",
    "reputational": "reputation|image|reputación|imagen|reputação|imagem",
    "human": "people|safety|health and safety|humano|personas|seguridad|seguridad y salud|segurança|sécurité",
    "social": "community|comunidad|comunidade",
    "environmental": "environment|ambiente|medio ambiente|medioambiental|meio ambiente|environnement",
}
_TYPED = L(
    "1 to 10. A typed rank stands in place of the survey's.", "De 1 a 10. Un rango escrito reemplaza al de la encuesta."
)
_RESIDUAL = L("The rank expected once the actions are done.", "El rango esperado una vez hechas las acciones.")

MODES = TableSpec(
    "modes",
    L("Failure modes", "Modos de falla"),
    L(
        "The register: a row for each way in which the machine can fail.",
        "El registro: una fila por cada forma en que la máquina puede fallar.",
    ),
    (
        Column(
            "code",
            L("Code", "Código"),
            required=True,
            aliases=CODE_ALIASES,
            help=L("Unique, such as MF01.", "Único, como MF01."),
        ),
        Column("system", L("System", "Sistema")),
        Column("equipment", L("Equipment", "Equipo"), refers=MACHINE),
        Column("item", L("Maintainable item", "Ítem mantenible")),
        Column("part", L("Part", "Parte")),
        Column("function", L("Function", "Función")),
        Column(
            "function_type",
            L("Function type", "Tipo de función"),
            Choice(
                {"primary": L("primary", "primaria"), "secondary": L("secondary", "secundaria")},
                {"primary": "principal|primario|main", "secondary": "secundario"},
            ),
        ),
        Column("functional_failure", L("Functional failure", "Falla funcional")),
        Column(
            "failure_type",
            L("Failure type", "Tipo de falla"),
            Choice(
                {
                    "total": L("total", "total"),
                    "partial": L("partial", "parcial"),
                    "intermittent": L("intermittent", "intermitente"),
                },
                {"total": "complete|completa"},
            ),
        ),
        Column("failure_mode", L("Failure mode", "Modo de falla"), LONG_TEXT),
        Column("cause", L("Cause", "Causa"), LONG_TEXT),
        Column("effect", L("Effect", "Efecto"), LONG_TEXT),
        Column("controls", L("Current controls", "Controles actuales"), LONG_TEXT),
        Column("frequency", L("Frequency", "Frecuencia"), RANK, help=_TYPED),
        Column("severity", L("Severity", "Severidad"), RANK, help=_TYPED),
        Column(
            "detection",
            L("Detection", "Detección"),
            RANK,
            help=L(
                "1 to 10, where 10 is the hardest to detect. Give it for every mode or for none.",
                "De 1 a 10, donde 10 es lo más difícil de detectar. Indíquela para todos los modos o para ninguno.",
            ),
        ),
        Column(
            "failures_per_year",
            L("Failures a year", "Fallas al año"),
            Frequency(above=0, most=1e6),
            aliases="failures per year|failure rate per year|fallas por año|fallos al año|fallos por año",
            help=L(
                "How often it really happens: 0.5, “once in 20 years” or “every 6 months”. Money and demand rates use "
                "this or the failure history, never a rank.",
                "Con qué frecuencia ocurre en realidad: 0,5, «una vez en 20 años» o «cada 6 meses». Los montos y las "
                "demandas usan este dato o el historial de fallas, nunca un rango.",
            ),
        ),
        Column(
            "keywords",
            L("Keywords", "Palabras clave"),
            Many(),
            help=L(
                "Words that tie a work order to this mode, such as “seal leak; packing”.",
                "Palabras que ligan una orden de trabajo a este modo, como «fuga sello; empaquetadura».",
            ),
        ),
        Column("residual_frequency", L("Residual frequency", "Frecuencia residual"), RANK, help=_RESIDUAL),
        Column("residual_severity", L("Residual severity", "Severidad residual"), RANK, help=_RESIDUAL),
        Column("residual_detection", L("Residual detection", "Detección residual"), RANK, help=_RESIDUAL),
        FAMILY,
    ),
    key=("code",),
    known_by=(("code", "equipment", "item", "failure_mode"),),
    aliases="modos|register|registro|modos de fallo",
)

CONSEQUENCES = TableSpec(
    "consequences",
    L("Consequences", "Consecuencias"),
    L(
        "Ranks from 1 to 10 for each kind of harm. A blank takes the mode's severity rank.",
        "Rangos de 1 a 10 para cada tipo de daño. Una celda vacía toma el rango de severidad del modo.",
    ),
    (
        MODE_CODE,
        *(Column(name, label, RANK, aliases=_HARM_ALIASES[name]) for name, label in DIMENSIONS.items()),
        Column(
            "loss",
            L("Loss", "Pérdida"),
            AMOUNT,
            help=L(
                "What one failure costs. Blank: the middle of its financial band.",
                "Lo que cuesta una falla. Vacío: el punto medio de su banda financiera.",
            ),
        ),
        Column("loss_source", L("Source of the loss", "Fuente de la pérdida")),
    ),
    key=("code",),
)

DIMENSION_WEIGHTS = TableSpec(
    "dimensions",
    L("Dimension weights", "Pesos de las dimensiones"),
    L("How much each kind of harm counts. They add up to 100%.", "Cuánto cuenta cada tipo de daño. Suman 100%."),
    (
        Column("dimension", L("Dimension", "Dimensión"), Choice(DIMENSIONS, _HARM_ALIASES), required=True),
        Column("weight", L("Weight", "Peso"), SHARE, required=True),
    ),
    key=("dimension",),
    defaults=tuple(
        {"dimension": name, "weight": weight}
        for name, weight in zip(DIMENSIONS, (0.20, 0.15, 0.20, 0.15, 0.15, 0.05, 0.10), strict=True)
    ),
)

FINANCIAL_BANDS = TableSpec(
    "financial_bands",
    L("Financial bands", "Bandas financieras"),
    L(
        "The loss at which each financial rank starts. The default amounts are in COP.",
        "La pérdida en la que empieza cada rango financiero. Los montos por defecto están en COP.",
    ),
    (
        Column("rank", L("Rank", "Rango"), RANK, required=True),
        Column("loss_from", L("Loss from", "Pérdida desde"), AMOUNT, required=True),
    ),
    key=("rank",),
    defaults=tuple(
        {"rank": rank, "loss_from": millions * 1e6}
        for rank, millions in ((2, 5), (3, 30), (4, 100), (5, 500), (7, 1000), (9, 3750), (10, 11250))
    ),
)

TABLES = (MODES, CONSEQUENCES, DIMENSION_WEIGHTS, FINANCIAL_BANDS)
SETTINGS = (
    Column("title", L("Title", "Título")),
    Column(
        "currency",
        L("Currency", "Moneda"),
        default="COP",
        help=L("A name only: nothing is converted.", "Solo un nombre: no se convierte nada."),
    ),
    Column(
        "rating_scale",
        L("Top of the rating scale", "Tope de la escala de calificación"),
        Number(3, FULL_SCALE, whole=True),
        default=FULL_SCALE,
        help=L(
            "5 where ranks are typed from 1 to 5. The default zone limits and the matrix follow it.",
            "5 si los rangos se escriben de 1 a 5. Los límites de zona por defecto y la matriz se ajustan a él.",
        ),
    ),
    Column(
        "semi_critical_above",
        L("Semi-critical above", "Semicrítico por encima de"),
        Number(0, 1000),
        help=L(
            "Blank, on a scale to 10: 30, or 100 with detection.", "Vacío, en escala hasta 10: 30, o 100 con detección."
        ),
    ),
    Column(
        "critical_from",
        L("Critical from", "Crítico desde"),
        Number(0, 1000),
        help=L(
            "Blank, on a scale to 10: 50, or 200 with detection.", "Vacío, en escala hasta 10: 50, o 200 con detección."
        ),
    ),
)
ModeRow = Row[Literal["modes"]]
