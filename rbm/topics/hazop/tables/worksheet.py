"""The HAZOP worksheet: a row for each deviation."""

from dataclasses import replace
from typing import Literal

from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import LONG_TEXT, YES_NO, Choice, Many
from rbm.study.table import Row
from rbm.study.text import Label as L
from rbm.topics.risk.tables.modes import MODE_CODE

KEPT_CODE = replace(MODE_CODE, required=False, refers=Reference("modes", "code", keep=True))
GUIDE_WORDS = Choice(
    {
        "no": L("no", "no"),
        "more": L("more", "más"),
        "less": L("less", "menos"),
        "as well as": L("as well as", "además de"),
        "part of": L("part of", "parte de"),
        "reverse": L("reverse", "inverso"),
        "other than": L("other than", "distinto de"),
        "early": L("early", "temprano"),
        "late": L("late", "tarde"),
        "before": L("before", "antes"),
        "after": L("after", "después"),
    },
    {"no": "not|não|non", "more": "mais|plus", "less": "moins", "reverse": "inversa|inverse", "other than": "otro que"},
    open=True,
)
ERROR_TYPES = Choice(
    {"human": L("human", "humano"), "instrument": L("instrument", "instrumento"), "design": L("design", "diseño")},
    {"human": "humana|humain", "instrument": "instrumental|de instrumento", "design": "de diseño|projeto|conception"},
    open=True,
)
_SAFEGUARD_TYPES = Choice(
    {
        "preventive": L("preventive", "preventiva"),
        "detective": L("detection or alarm", "detección o alarma"),
        "mitigating": L("mitigating", "de mitigación"),
        "procedural": L("procedural", "de procedimiento"),
    },
    open=True,
)

HAZOP = TableSpec(
    "hazop",
    L("HAZOP", "HAZOP"),
    L(
        "A row for each deviation: what goes wrong, why, what follows and what guards against it.",
        "Una fila por desviación: qué sale mal, por qué, qué ocurre después y qué lo evita.",
    ),
    (
        replace(KEPT_CODE, required=True),
        Column(
            "node",
            L("Node", "Nodo"),
            aliases="nó|noeud|nœud",
            help=L("The part of the machine under study.", "La parte de la máquina que se estudia."),
        ),
        Column(
            "parameter",
            L("Parameter", "Parámetro"),
            aliases="variable|paramètre",
            help=L("What deviates: speed, force, pressure…", "Lo que se desvía: velocidad, fuerza, presión…"),
        ),
        Column(
            "guide_word",
            L("Guide word", "Palabra guía"),
            GUIDE_WORDS,
            aliases="guideword|palabra clave|palavra-guia|mot-guide|mot-clé",
            help=L("How it deviates. You can type another.", "Cómo se desvía. Puede escribir otra."),
        ),
        Column("deviation", L("Deviation", "Desviación"), LONG_TEXT, aliases="desvío|dérive|écart"),
        Column("causes", L("Causes", "Causas"), LONG_TEXT, aliases="cause|causa|possible causes|causas posibles"),
        Column(
            "hazard",
            L("Hazard to people", "Peligro para las personas"),
            YES_NO,
            aliases="peligro|perigo|danger",
        ),
        Column(
            "consequences",
            L("Consequences", "Consecuencias"),
            LONG_TEXT,
            aliases="consequence|consecuencia|consequências",
        ),
        Column("error_type", L("Error type", "Tipo de error"), Many(ERROR_TYPES), aliases="tipo de erro|type d'erreur"),
        Column(
            "safeguard_type",
            L("Safeguard type", "Tipo de salvaguarda"),
            _SAFEGUARD_TYPES,
            aliases="tipo de salvaguardia|tipo de protección|type de barrière",
        ),
        Column(
            "safeguards",
            L("Existing safeguards", "Salvaguardas existentes"),
            LONG_TEXT,
            aliases="safeguard|controls|current controls|existing controls|salvaguarda|salvaguardas|salvaguardias|"
            "protecciones|controles|controles actuales|controles existentes|controles atuais|barrières|"
            "mesures existantes",
        ),
        Column(
            "needs_sif",
            L("Needs a safety function", "Requiere función de seguridad"),
            YES_NO,
            aliases="sif|sif required|requiere sif|necesita sif|requer sif|sif requise",
            help=L(
                "A safety instrumented function (SIF) senses the danger and brings the machine to a safe state.",
                "Una función instrumentada de seguridad (SIF) detecta el peligro y deja la máquina en estado seguro.",
            ),
        ),
    ),
)
HazopRow = Row[Literal["hazop"]]
