"""Accepted findings, and the review's thresholds."""

from typing import Literal

from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import LONG_TEXT, RANK, Number, Rate
from rbm.study.size import MOST_ROWS
from rbm.study.table import Row
from rbm.study.text import Label as L

ACCEPTED = TableSpec(
    "accepted_findings",
    L("Accepted findings", "Hallazgos aceptados"),
    L(
        "Findings of the review that were looked at and left as they are, and why.",
        "Hallazgos de la revisión que se examinaron y se dejaron como están, y por qué.",
    ),
    (
        Column("rule", L("Rule", "Regla"), required=True),
        Column("subject", L("Subject", "Asunto"), required=True),
        Column("reason", L("Reason", "Motivo"), LONG_TEXT, required=True, aliases="razón|justificación"),
        Column(
            "fingerprint",
            L("Fingerprint", "Huella"),
            help=L(
                "Stands for the facts that were accepted: if they change, the finding reopens. Blank: it never does.",
                "Representa los hechos aceptados: si cambian, el hallazgo se reabre. Vacío: nunca se reabre.",
            ),
        ),
    ),
    key=("rule", "subject"),
    most_rows=MOST_ROWS,
)


TABLES = (ACCEPTED,)
_PART = Rate(above=0, most=1)
THRESHOLDS = (
    Column(
        "disagreement_terms",
        L("Experts disagree from (terms apart)", "Hay desacuerdo desde (términos de distancia)"),
        Number(1, 6, whole=True),
        default=4,
        help=L("Very low and fairly high are 4 terms apart.", "Muy bajo y levemente alto están a 4 términos."),
    ),
    Column(
        "survey_concordance",
        L("A question is settled from (concordance)", "Una pregunta está resuelta desde (concordancia)"),
        _PART,
        default=0.6,
        help=L(
            "With fewer of the experts behind its commonest answer, it goes to a second round.",
            "Si la respuesta más común reúne a menos expertos, pasa a una segunda ronda.",
        ),
    ),
    Column(
        "flat_share",
        L("An expert is flat from (share of one term)", "Un experto no distingue desde (parte de un término)"),
        _PART,
        default=0.9,
    ),
    Column(
        "flat_answers",
        L("Answers needed to call an expert flat", "Respuestas necesarias para decir que no distingue"),
        Number(2, 50_000, whole=True),
        default=20,
    ),
    Column(
        "copied_share",
        L("Confidence is a copy from (share alike)", "La confianza es una copia desde (parte igual)"),
        _PART,
        default=0.9,
    ),
    Column("severe_from", L("A mode is severe from (rank)", "Un modo es grave desde (rango)"), RANK, default=9),
)
SIMULATION = (
    Column(
        "ranking_draws",
        L("Draws of the ranking", "Sorteos de la jerarquización"),
        Number(100, 10_000, whole=True),
        default=2000,
    ),
    Column(
        "borderline_chance",
        L("Borderline from", "En el límite desde"),
        _PART,
        default=0.1,
        help=L(
            "The chance of another zone from which a mode is borderline.",
            "La probabilidad de caer en otra zona desde la cual un modo está en el límite.",
        ),
    ),
)
SETTINGS = (*THRESHOLDS, *SIMULATION)
AcceptedRow = Row[Literal["accepted_findings"]]
