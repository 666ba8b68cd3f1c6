"""Safety instrumented functions: their ratings on the risk graph, the graph itself, and their designs."""

from dataclasses import replace
from typing import Literal

from rbm.methods import pfd, risk_graph
from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import LONG_TEXT, SHARE, Choice, Number
from rbm.study.rates import Frequency
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.actions.tables import DUE, OWNER, WORK_HOURS
from rbm.topics.hazop.tables.worksheet import KEPT_CODE

HARMS = ("human", "environmental", "financial")
GRADES = {
    "A": L("negligible", "insignificante"),
    "B": L("marginal", "marginal"),
    "C": L("considerable", "considerable"),
    "D": L("serious", "grave"),
    "E": L("extensive", "extensa"),
    "F": L("catastrophic", "catastrófica"),
}
CONSEQUENCE = Choice(
    {grade: L(f"{grade} ({name.en})", f"{grade} ({name.es})") for grade, name in GRADES.items()},
    {grade: f"C{grade}|{name.en}|{name.es}" for grade, name in GRADES.items()},
)
OUTCOME = Choice(
    {key: L(key, key) for key in risk_graph.OUTCOMES}, {key: f"SIL {n}|{n}" for key, n in risk_graph.SILS.items()}
)
YEARLY_RATE = Frequency(0, 1e6)
_C = L("C, from A (negligible) to F (catastrophic).", "C, de A (insignificante) a F (catastrófica).")
RATINGS = (
    Column("human", L("Harm to people", "Daño a personas"), CONSEQUENCE, help=_C, aliases="humana|humano"),
    Column("environmental", L("Environmental harm", "Daño ambiental"), CONSEQUENCE, help=_C, aliases="ambiental"),
    Column("financial", L("Financial harm", "Daño financiero"), CONSEQUENCE, help=_C, aliases="financiera|financiero"),
    Column(
        "F",
        L("Exposure (F)", "Exposición (F)"),
        Number(0, 2, whole=True),
        help=L(
            "People are exposed under 1% of the time: 0. From 1% to 10%: 1. More: 2.",
            "Hay personas expuestas menos del 1% del tiempo: 0. Del 1% al 10%: 1. Más: 2.",
        ),
    ),
    Column(
        "P",
        L("Avoidance (P)", "Posibilidad de evitarlo (P)"),
        Number(0, 1, whole=True),
        help=L(
            "0 only if the operator is alerted that the function has failed, has an independent way to a safe state, "
            "and has over an hour. Otherwise 1.",
            "0 solo si se avisa al operador de que la función falló, tiene un medio independiente de llegar a un "
            "estado seguro y dispone de más de una hora. Si no, 1.",
        ),
    ),
    Column(
        "W",
        L("Demand (W)", "Demanda (W)"),
        Number(1, 9, whole=True),
        help=L(
            "How often the event would happen without the function, counting the other safeguards: from 1 (rarer "
            "than once in 10,000 years) to 9 (more than once a year).",
            "Con qué frecuencia ocurriría el evento sin la función, contando las demás salvaguardas: de 1 (menos de "
            "una vez en 10.000 años) a 9 (más de una vez al año).",
        ),
    ),
)
SIF_NAME = Column("sif", L("SIF", "SIF"), required=True, aliases="tag|sif id")

SIF = TableSpec(
    "sif",
    L("Safety functions", "Funciones de seguridad"),
    L(
        "A row for each safety instrumented function (SIF), with its event's ratings on the risk graph.",
        "Una fila por función instrumentada de seguridad (SIF), con su evento calificado en el gráfico de riesgo.",
    ),
    (
        SIF_NAME,
        KEPT_CODE,
        Column(
            "function", L("What it must do", "Qué debe hacer"), LONG_TEXT, aliases="función|description|descripción"
        ),
        *RATINGS,
        Column(
            "exposed_share",
            L("Share of time exposed", "Fracción del tiempo con exposición"),
            SHARE,
            help=L("Such as 5%. It gives F.", "Como 5%. Da el valor de F."),
        ),
        Column(
            "demand_rate",
            L("Demands a year", "Demandas al año"),
            YEARLY_RATE,
            help=L("0.05, or “once in 20 years”. It gives W.", "0,05, o «una vez en 20 años». Da el valor de W."),
        ),
        replace(OWNER, label=L("Proof-test owner", "Responsable de la prueba"), aliases="responsable"),
        replace(DUE, label=L("Next proof test", "Próxima prueba"), aliases=""),
    ),
    key=("sif",),
    known_by=(("sif",), ("code", "function")),
    aliases="sifs|sil",
    most_rows=5000,
)

SUBSYSTEMS = Choice(
    {
        "sensor": L("sensors", "sensores"),
        "logic": L("logic", "lógica"),
        "final": L("final elements", "elementos finales"),
    },
    {"logic": "logic solver|controlador lógico", "final": "final element|elemento final"},
    open=True,
)
_VOTING = Choice(
    {key: L(key, key) for key in pfd.FAULT_TOLERANCE},
    {key: "|".join(key.replace("oo", w) for w in (" out of ", " oo ", " de ", "de")) for key in pfd.FAULT_TOLERANCE},
)
DESIGN = TableSpec(
    "sif_design",
    L("Safety function designs", "Diseños de las funciones"),
    L(
        "A row for each subsystem of a safety function: its sensors, its logic and its final elements.",
        "Una fila por subsistema de una función de seguridad: sus sensores, su lógica y sus elementos finales.",
    ),
    (
        replace(SIF_NAME, refers=Reference("sif", "sif")),
        Column("subsystem", L("Subsystem", "Subsistema"), SUBSYSTEMS),
        Column(
            "voting",
            L("Voting", "Votación"),
            _VOTING,
            required=True,
            help=L("2oo3: two of three channels must work.", "2oo3: deben funcionar dos de tres canales."),
        ),
        Column(
            "lambda_du",
            L("λDU (per hour)", "λDU (por hora)"),
            Number(0, 1),
            required=True,
            aliases="λDU",
            help=L(
                "One channel's dangerous failures that only a proof test finds, such as 5e-7 (500 FIT).",
                "Fallas peligrosas de un canal que solo una prueba descubre, como 5e-7 (500 FIT).",
            ),
        ),
        Column(
            "lambda_dd",
            L("λDD (per hour)", "λDD (por hora)"),
            Number(0, 1),
            aliases="λDD",
            help=L(
                "Dangerous failures that diagnostics detect. Blank: 0.",
                "Fallas peligrosas que detecta el diagnóstico. Vacío: 0.",
            ),
        ),
        Column(
            "beta",
            L("β", "β"),
            SHARE,
            help=L(
                "The share of undetected failures that strike all channels at once. Blank: 10%.",
                "La fracción de fallas no detectadas que afecta a todos los canales a la vez. Vacío: 10%.",
            ),
        ),
        Column(
            "beta_d",
            L("βD", "βD"),
            SHARE,
            help=L(
                "As β, for detected failures. Blank: half of β.", "Como β, para las detectadas. Vacío: la mitad de β."
            ),
        ),
        Column(
            "proof_test_hours",
            L("Proof test (hours)", "Prueba (horas)"),
            Number(1, 1e6),
            required=True,
            aliases="T1",
            help=L(
                "Calendar hours between proof tests, which reveal hidden failures. A year is 8760.",
                "Horas de calendario entre las pruebas que revelan fallas ocultas. Un año son 8760.",
            ),
        ),
        Column(
            "repair_hours",
            L("Repair (hours)", "Reparación (horas)"),
            Number(0, 1e5),
            aliases="MTTR",
            help=L("Mean time to restore it. Blank: 8.", "Tiempo medio para restablecerlo. Vacío: 8."),
        ),
        Column(
            "test_coverage",
            L("Test coverage", "Cobertura de la prueba"),
            SHARE,
            help=L(
                "The share of hidden failures that a proof test finds. Blank: 100%.",
                "La fracción de fallas ocultas que descubre una prueba. Vacío: 100%.",
            ),
        ),
        Column(
            "mission_hours",
            L("Mission (hours)", "Misión (horas)"),
            Number(1, 1e7),
            aliases="T2",
            help=L(
                "Hours until it is replaced or overhauled. Needed where the coverage is under 100%.",
                "Horas hasta su reemplazo o reacondicionamiento. Hace falta si la cobertura es menor que 100%.",
            ),
        ),
        Column("work_hours", L("Work hours a test", "Horas de trabajo por prueba"), WORK_HOURS),
        Column("source", L("Source of the rates", "Fuente de las tasas")),
    ),
    most_rows=20_000,
    known_by=(("sif", "subsystem"), ("sif",)),
)

BAND_COLUMNS = tuple(f"sum_{band.replace('-', '_')}" for band in risk_graph.BANDS)
RISK_GRAPH = TableSpec(
    "risk_graph",
    L("Risk graph", "Gráfico de riesgo"),
    L(
        "What each consequence requires at each sum of F, P and W. Change it to match your company's risk criteria.",
        "Lo que exige cada consecuencia para cada suma de F, P y W. Ajústelo a los criterios de riesgo de su empresa.",
    ),
    (
        Column("consequence", L("Consequence (C)", "Consecuencia (C)"), CONSEQUENCE, required=True, aliases="C"),
        *(
            Column(name, L(f"F+P+W {band}", f"F+P+W {band}"), OUTCOME, required=True, aliases=band)
            for name, band in zip(BAND_COLUMNS, risk_graph.BANDS, strict=True)
        ),
    ),
    key=("consequence",),
    defaults=tuple(
        {"consequence": grade, **dict(zip(BAND_COLUMNS, cells, strict=True))}
        for grade, cells in risk_graph.MATRIX.items()
    ),
)
SifRow = Row[Literal["sif"]]
DesignRow = Row[Literal["sif_design"]]
