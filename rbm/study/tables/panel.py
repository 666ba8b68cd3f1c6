"""The experts, and what their weights come from: typed weights, comparisons or profiles."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import TYPE_CHECKING

from rbm.study.comparing import contradictions, judgement_between
from rbm.study.declare import Column, Reference, TableSpec
from rbm.study.kinds import SHARE, Choice, Judgement, Number
from rbm.study.problems import Problem
from rbm.study.table import Table
from rbm.study.tables.register import adds_up
from rbm.study.text import Label as L

if TYPE_CHECKING:
    from rbm.study.model import Study

EXPERT = Reference("experts", "expert")
ROLE = Choice(
    {
        "helper": L("helper", "ayudante"),
        "operator": L("operator", "operador"),
        "technician": L("technician", "técnico"),
        "supervisor": L("supervisor", "supervisor"),
        "engineer": L("engineer", "ingeniero"),
        "manager": L("manager", "gerente"),
    },
    {
        "helper": "assistant|auxiliar|asistente",
        "operator": "operario|operaria|operadora",
        "technician": "técnica",
        "supervisor": "supervisora|foreman",
        "engineer": "ingeniera",
        "manager": "director|directora|jefe|jefa",
    },
    open=True,
)
EDUCATION = Choice(
    {
        "school": L("school", "bachillerato"),
        "technical": L("technical", "técnica"),
        "technologist": L("technologist", "tecnológica"),
        "bachelor": L("bachelor", "profesional"),
        "master": L("master", "maestría"),
        "doctor": L("doctor", "doctorado"),
    },
    {
        "school": "high school|bachiller|secundaria|primaria",
        "technical": "técnico",
        "technologist": "tecnólogo|tecnóloga|tecnología",
        "bachelor": "bachelor's|pregrado|licenciatura|universitario|universitaria",
        "master": "master's|masters|magíster|msc",
        "doctor": "phd|doctorate|doctora",
    },
    open=True,
)
CRITERION = Choice(
    {
        "role": L("role", "cargo"),
        "experience": L("experience", "experiencia"),
        "education": L("education", "formación"),
        "age": L("age", "edad"),
    },
    {"role": "rol|puesto", "education": "educación|estudios|escolaridad"},
    open=True,
)
PROFILE_COLUMNS = {"role": "role", "experience": "experience_years", "education": "education", "age": "age"}
_EXPERIENCE = L("Years of experience", "Años de experiencia")

EXPERTS = TableSpec(
    "experts",
    L("Experts", "Expertos"),
    L(
        "Who answers the surveys. Only the name is needed.",
        "Quiénes responden las encuestas. Solo hace falta el nombre.",
    ),
    (
        Column(
            "expert",
            L("Expert", "Experto"),
            required=True,
            aliases="name|nombre|experta|expert name|full name|nombre del experto|nombre completo|especialista|nome|"
            "nom",
        ),
        Column("role", L("Role", "Cargo"), ROLE, aliases="rol|puesto|position|job title|poste"),
        Column(
            "experience_years",
            _EXPERIENCE,
            Number(0, 80),
            aliases="experience|experiencia|years experience|experiencia laboral|anos de experiência",
        ),
        Column(
            "education",
            L("Education", "Formación"),
            EDUCATION,
            aliases="educación|estudios|escolaridad|education level|nivel educativo|nivel académico|"
            "nivel de estudios|formación académica|escolaridade",
        ),
        Column("age", L("Age", "Edad"), Number(10, 110)),
        Column(
            "weight",
            L("Weight", "Peso"),
            SHARE,
            aliases="weighting|ponderación|poids",
            help=L(
                "For all experts or none, adding up to 100%. Typed weights come before comparisons and profiles.",
                "Para todos los expertos o ninguno, con suma de 100%. Prevalecen sobre comparaciones y perfiles.",
            ),
        ),
    ),
    key=("expert",),
    most_rows=100,
)

COMPARISONS = TableSpec(
    "comparisons",
    L("Comparisons", "Comparaciones"),
    L(
        "How far one expert stands above another on a criterion. One direction of each pair is enough.",
        "Cuánto supera un experto a otro en un criterio. Basta un sentido de cada par.",
    ),
    (
        Column("criterion", L("Criterion", "Criterio"), CRITERION, required=True),
        Column("expert", L("Expert", "Experto"), required=True, refers=EXPERT),
        Column("other", L("Other", "Otro"), required=True, refers=EXPERT, aliases="other expert|otro experto"),
        Column(
            "judgement",
            L("Judgement", "Juicio"),
            Judgement(),
            required=True,
            aliases="judgment",
            help=L(
                "1 equal, 3 somewhat above, up to 9; 1/3 somewhat below.",
                "1 igual, 3 algo por encima, hasta 9; 1/3 algo por debajo.",
            ),
        ),
    ),
    key=("criterion", "expert", "other"),
)

PROFILE_LEVELS = TableSpec(
    "profile_levels",
    L("Profile levels", "Niveles de perfil"),
    L("The experience and age at which each level starts.", "La experiencia y la edad en que empieza cada nivel."),
    (
        Column("level", L("Level", "Nivel"), Number(2, 5, whole=True), required=True),
        Column("experience_years", _EXPERIENCE, Number(0, 80), required=True),
        Column("age", L("Age", "Edad"), Number(10, 110), required=True),
    ),
    key=("level",),
    defaults=tuple(
        {"level": level, "experience_years": years, "age": age}
        for level, years, age in ((2, 1, 25), (3, 4, 30), (4, 7, 40), (5, 15, 50))
    ),
)

TABLES = (EXPERTS, COMPARISONS, PROFILE_LEVELS)
SETTINGS = (
    Column(
        "weight_method",
        L("Fuzzy weights", "Pesos difusos"),
        Choice(
            {
                "componentwise": L("component by component", "componente a componente"),
                "buckley": L("Buckley", "Buckley"),
            }
        ),
        default="componentwise",
        help=L(
            "How the experts' fuzzy scores are scaled into weights.",
            "Cómo se convierten en pesos los puntajes difusos de los expertos.",
        ),
    ),
    Column(
        "judgement_spread",
        L("Spread of a judgement", "Amplitud de un juicio"),
        Number(0, 4),
        default=2,
        help=L("With 2, the judgement 5 is the triangle (3, 5, 7).", "Con 2, el juicio 5 es el triángulo (3, 5, 7)."),
    ),
    Column(
        "consistency_limit",
        L("Consistency limit", "Límite de consistencia"),
        Number(0, 1),
        default=0.1,
        help=L("The highest acceptable consistency ratio.", "La mayor razón de consistencia aceptable."),
    ),
)


def weight_source(study: Study) -> str:
    """The first that the study has of: typed, comparisons, profiles, equal."""
    experts = study.table("experts")
    if experts.has("weight"):
        return "typed"
    if study.has("comparisons"):
        return "comparisons"
    return "profiles" if experts and any(None not in experts[c] for c in PROFILE_COLUMNS.values()) else "equal"


def profile_levels(study: Study, criterion: str) -> dict[str, int]:
    """The level, 1 to 5, of each expert whose profile gives one on that criterion."""
    experts, column = study.table("experts"), PROFILE_COLUMNS.get(criterion, "")
    given = [(name, value) for name, value in zip(experts["expert"], experts[column], strict=True) if value is not None]
    if choice := {"role": ROLE, "education": EDUCATION}.get(criterion):
        return {name: min(5, list(choice.labels).index(value) + 1) for name, value in given if value in choice.labels}
    starts = study.table("profile_levels")[column]
    return {name: 1 + bisect_right(sorted(starts), value) for name, value in given}


def profile_judgement(level: int, other: int) -> str:
    """A gap of 0, 1, 2, 3, 4 levels is the judgement 1, 3, 5, 7, 9."""
    strength = 1 + 2 * abs(level - other)
    return f"{strength}" if level >= other else f"1/{strength}"


def judgements(study: Study) -> dict[str, dict[tuple[str, str], str]]:
    """The comparisons as typed: {criterion: {(expert, other): judgement}}."""
    found: dict[str, dict[tuple[str, str], str]] = {}
    for row in study.table("comparisons").rows:
        found.setdefault(row["criterion"], {})[row["expert"], row["other"]] = row["judgement"]
    return found


def _missing_pairs(study: Study, criteria: tuple[str, ...] = ()) -> Iterator[tuple[str, str, str]]:
    given = judgements(study)
    for criterion in dict.fromkeys((*given, *criteria)):
        for one, other in combinations(study.table("experts")["expert"], 2):
            if judgement_between(given.get(criterion, {}), one, other) is None:
                yield criterion, one, other


def completed_comparisons(study: Study, criteria: tuple[str, ...] = ()) -> Table:
    """The comparisons, with each missing pair and each further criterion filled from the profiles, or as equals."""
    missing = list(_missing_pairs(study, criteria))
    levels = {criterion: profile_levels(study, criterion) for criterion in {pair[0] for pair in missing}}
    added = []
    for criterion, one, other in missing:
        level = levels[criterion]
        judgement = profile_judgement(level[one], level[other]) if one in level and other in level else "1"
        added.append({"criterion": criterion, "expert": one, "other": other, "judgement": judgement})
    return study.table("comparisons").with_rows(added)


def _weights(study: Study) -> Iterator[Problem]:
    experts = study.table("experts")
    if weight_source(study) != "typed":
        return
    if None in (weights := experts["weight"]):
        yield from (Problem("weight_missing", "experts", row, "weight") for row, w in enumerate(weights) if w is None)
    elif not adds_up(weights):
        yield Problem("weights_sum", "experts", None, "weight", details={"total": sum(weights)})


def _profiles(study: Study) -> Iterator[Problem]:
    experts, source = study.table("experts"), weight_source(study)
    for row, name in enumerate(experts["expert"]):
        if name == "code":  # It would head a column in the surveys, beside the column of codes.
            yield Problem("reserved_name", "experts", row, "expert", name)
    if source not in ("profiles", "equal"):
        return
    for column in PROFILE_COLUMNS.values():
        kind, values = EXPERTS.column(column).kind, experts[column]
        if None in values and experts.has(column):
            yield Problem("profile_partial", "experts", values.index(None), column, warning=True)
        elif isinstance(kind, Choice):
            for row, value in enumerate(values):
                if value is not None and value not in kind.labels:
                    yield kind.unknown(value).at("experts", row, column, value)


def _comparisons(study: Study) -> Iterator[Problem]:
    yield from contradictions(study.table("comparisons"), "comparisons", "expert", "other", within="criterion")
    if weight_source(study) == "comparisons" and len(study.table("experts")) <= EXPERTS.most_rows:
        for criterion, one, other in _missing_pairs(study):
            details = {"criterion": CRITERION.labels.get(criterion, criterion), "one": one, "other": other}
            yield Problem("pair_missing", "comparisons", details=details)
    if len(levels := study.table("profile_levels")) != 4:
        yield Problem("rows_needed", "profile_levels", details={"count": 4})
    order = sorted(range(len(levels)), key=levels["level"].__getitem__)
    for column in ("experience_years", "age"):
        for lower, row in pairwise(order):
            if levels[column][row] <= levels[column][lower]:
                yield Problem("must_rise", "profile_levels", row, column, levels[column][row])


CHECKS = (_weights, _profiles, _comparisons)
