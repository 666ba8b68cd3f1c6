"""The experts' answers, and the scale of seven terms that they answer in."""

import re

from rbm.study.declare import Column, TableSpec
from rbm.study.kinds import RANK, Choice, Number, as_text
from rbm.study.notation import Notation
from rbm.study.rates import Frequency
from rbm.study.text import Label as L
from rbm.study.text import fold
from rbm.topics.risk.tables.experts import EXPERT
from rbm.topics.risk.tables.modes import MODE_CODE

_BESIDE_A_TERM = re.compile(r"^\W*\d+\W*(?=[^\W\d])|(?<=\w)\s*\([^()]*\)\W*$")


class _Term(Choice):
    """A term, perhaps with a form's number in front or its guide in brackets behind: "3. Low (twice a year)"."""

    def read(self, raw: object, notation: Notation) -> object:
        if term := self.meant(text := as_text(raw)):
            return term
        raise self.unknown(_BESIDE_A_TERM.sub("", text[:200]))

    def meant(self, text: str) -> str | None:
        return self.spellings.get(fold(_BESIDE_A_TERM.sub("", text))) if len(text) < 200 else None


TERM = _Term(
    {
        "very low": L("very low", "muy bajo"),
        "low": L("low", "bajo"),
        "fairly low": L("fairly low", "levemente bajo"),
        "medium": L("medium", "medio"),
        "fairly high": L("fairly high", "levemente alto"),
        "high": L("high", "alto"),
        "very high": L("very high", "muy alto"),
    },
    {
        "very low": "muy baja|muito baixo|muito baixa|très faible",
        "low": "baja|baixo|baixa|faible",
        "fairly low": "levemente baja|ligeramente bajo|ligeramente baja|slightly low|mildly low|assez faible",
        "medium": "media|moderado|moderada|moderate|moyen|moyenne",
        "fairly high": "levemente alta|ligeramente alto|ligeramente alta|slightly high|mildly high|assez élevé",
        "high": "alta|élevé|élevée",
        "very high": "muy alta|muito alto|muito alta|très élevé|très élevée",
    },
)
TERMS = tuple(TERM.labels)
CORNERS = ("a", "b", "c", "d")

LASTING_KEY = Column("lasting_key", L("Lasting key", "Clave permanente"), required=True)  # Of a questionnaire.


def _survey(name: str, label: L, about: L, aliases: str = "") -> TableSpec:
    answer = Column("expert", L("A column per expert", "Una columna por experto"), TERM, refers=EXPERT)
    return TableSpec(name, label, about, (MODE_CODE,), key=("code",), extra=answer, aliases=aliases)


SURVEYS = (
    _survey(
        "probability",
        L("Probability", "Probabilidad"),
        L("How likely each expert thinks each failure is.", "Qué tan probable cree cada experto que es cada falla."),
        "frequency|frecuencia|likelihood|occurrence|ocurrencia",
    ),
    _survey(
        "severity",
        L("Severity", "Severidad"),
        L("How bad each expert thinks each failure is.", "Qué tan grave cree cada experto que es cada falla."),
        "gravedad",
    ),
    _survey(
        "confidence",
        L("Confidence", "Confianza"),
        L(
            "How sure each expert is. It serves each survey that has no confidence table of its own.",
            "Qué tan seguro está cada experto. Sirve para cada encuesta que no tenga su propia tabla de confianza.",
        ),
    ),
    _survey(
        "probability_confidence",
        L("Probability confidence", "Confianza en probabilidad"),
        L("How sure each expert is of the probability.", "Qué tan seguro está cada experto de la probabilidad."),
    ),
    _survey(
        "severity_confidence",
        L("Severity confidence", "Confianza en severidad"),
        L("How sure each expert is of the severity.", "Qué tan seguro está cada experto de la severidad."),
    ),
)
SURVEY_NAMES = tuple(spec.name for spec in SURVEYS)

# Failures a year for each term: the published guide, and ours for machines that seldom fail.
FREQUENCY_GUIDES: dict[str, tuple[float, ...]] = {
    "frequent": (1, 2, 4.8, 8.7, 12, 14.4, 18),
    "rare": (0.0333, 0.1, 0.333, 1, 2, 4, 12),
}

SCALE = TableSpec(
    "scale",
    L("Scale", "Escala"),
    L(
        "Each term's trapezoid (a, b, c, d), its rank, and the crisp value at which that rank starts.",
        "El trapecio (a, b, c, d) de cada término, su rango y el valor nítido en que empieza ese rango.",
    ),
    (
        Column("term", L("Term", "Término"), TERM, required=True),
        *(Column(corner, L(corner, corner), Number(0, 1), required=True) for corner in CORNERS),
        Column("rank", L("Rank", "Rango"), RANK, required=True),
        Column("crisp_from", L("From crisp value", "Desde el valor nítido"), Number(0, 1), required=True),
        Column(
            "per_year",
            L("Failures a year", "Fallas al año"),
            Frequency(above=0),
            required=True,
            help=L("The frequency guide that experts are given.", "La guía de frecuencia que reciben los expertos."),
        ),
    ),
    key=("term",),
    defaults=tuple(
        dict(zip(("term", *CORNERS, "rank", "crisp_from", "per_year"), (term, *row, rate), strict=True))
        for term, rate, row in zip(
            TERMS,
            FREQUENCY_GUIDES["frequent"],
            (
                (0.0, 0.1, 0.1, 0.2, 2, 0.0),
                (0.1, 0.2, 0.2, 0.3, 3, 0.2),
                (0.2, 0.3, 0.4, 0.5, 4, 0.3),
                (0.4, 0.5, 0.5, 0.6, 5, 0.5),
                (0.5, 0.6, 0.7, 0.8, 7, 0.6),
                (0.7, 0.8, 0.8, 0.9, 9, 0.8),
                (0.8, 0.9, 0.9, 1.0, 10, 0.9),
            ),
            strict=True,
        )
    ),
)

TABLES = (*SURVEYS, SCALE)
SETTINGS = (
    Column(
        "confidence_method",
        L("Use of confidence", "Uso de la confianza"),
        Choice({"scale": L("shrinks the answer", "reduce la respuesta"), "weight": L("as a weight", "como peso")}),
        default="scale",
        help=L(
            "The published method shrinks every answer by its confidence, so a risk looks smaller than was said. "
            "As a weight, the answer stays whole, and a doubtful one counts for less.",
            "El método publicado reduce toda respuesta según su confianza, y el riesgo parece menor de lo dicho. "
            "Como peso, la respuesta queda entera, y una dudosa cuenta menos.",
        ),
    ),
)
