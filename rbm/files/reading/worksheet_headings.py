"""What the headings of FMEA and HAZOP worksheets mean, in English, Spanish, Portuguese and French.

A heading may fit several roles ("Current controls: detection"). The values under it choose between them.
"""

import re
from functools import lru_cache

from rbm.study.tables.register import MODES
from rbm.study.text import fold, nearest

RATINGS = ("frequency", "severity", "detection")
_FAILURE = r"(failures?|fail|faults?|fall[ao]s?|falhas?|defaillances?|averias?|pannes?)"
_ACTION = (
    r"(actions?|accion(es)?|acao|acoes|tasks?|tareas?|tarefas?|taches?|mitigations?|mitigacion|mitigacao|medidas?"
    r"|mesures?|countermeasures?)"
)

# In order of precedence. A pattern is searched for in the folded heading.
_RULES = {
    "rpn": r"\b(rpn|npr|ipr|rpz|nrp|risk priority|priorid\w+ (d\w+ )?(riesgo|risco)|priorite (d\w+ )?risque)\b",
    "weak_rpn": r"^(c|cr|crit|risk|riesgo|risco|risque|r|rr)$|\b(criticite|criticidad|criticidade|criticality"
    r"|risk (score|number|index|rank\w*|rating))\b",
    "every": rf"\b(frequency|frecuencia|frequencia|frequence)\b.*\b({_ACTION}|inspec\w+|mant\w+|maint\w+|manut\w+"
    r"|inicial|initial)\b"
    rf"|\b({_ACTION}|inspec\w+|maintenance|pm) frequency|\b(interval[oe]?|intervalle|periodicidad|periodicidade"
    r"|periodicite|every|cada)\b",
    "detection": r"\b(det|detec|detect|detection|detections|deteccion|deteccao|detecao|detectability"
    r"|detectabilidad|detectabilidade|detectabilite|detetabilidade)\b|^(d|nd|dt)$",
    "severity": r"\b(sev|sever|severity|severidad|severidade|severite|grav|gravedad|gravidade|gravite|gravity"
    r"|seriousness)\b|^(s|g|sv)$",
    "frequency": r"\b(occ|ocu|oco|ocur|ocor|occur|occurrence|occurrences|ocurrencia|ocorrencia|prob|probability"
    r"|probabilidad|probabilidade"
    r"|probabilite|likelihood|freq|frec|frequency|frecuencia|frequencia|frequence|aparicion|apparition)\b|^(o|f|p|l|oc)$",
    "weak_severity": r"^(impact|impacto|consequence|consecuencia|consequencia)$",
    "failure_type": rf"^(type|tipo) {_FAILURE}$|^{_FAILURE} type$",
    "done": rf"\b{_ACTION}\b.*\b(taken|tomadas?|implement\w+|realizadas?|adoptadas?|prises?|results?|resultados?"
    r"|priority|prioridad|type|tipo)\b"
    rf"|\b(resultados?|resultats?|tipo|type|prioridad)\b.*\b{_ACTION}\b",
    "owner": r"\b(resp|responsible|responsibility|responsable|responsables|responsabilidad|responsavel"
    r"|responsabilidade|owner|assigned|assignee|pilote|encargado|action by|realizarse por)\b|^(who|quien|by)$",
    "due": r"\b(due|deadline|target (completion )?date|completion date|plazo|prazo|delai|echeance|fecha (limite"
    r"|objetivo|compromiso|prevista|cumplimiento))\b|^(when|cuando)$",
    "status": r"^(action )?(status|estado|estatus|situacao|statut|etat)( accion)?$",
    "cause": r"\b(causes?|causas?|mechanisms?|mecanismos?)\b",
    "effect": r"\b(effects?|efectos?|efeitos?|effets?|consequences?|consecuencias?|consequencias?|impact|impacto)\b",
    "controls": r"\b(controls?|controles?|safeguards?|salvaguardas?|protections?|proteccion(es)?|barreras?"
    r"|barriers?|sauvegardes?|prevention|prevencion|prevencao)\b",
    "action": rf"\b({_ACTION}|recommendations?|recomendacion(es)?|recomendacao|recomendacoes|recommandations?)\b",
    "code": rf"^({_FAILURE} |mod[eo]s? |fm |mf |fmea |item |line |row |serial |sr |s |sl |risk |hazard )*"
    rf"(id|code|codigo|cod|no|n|nr|nro|num|number|numero|ref|reference|referencia|fm|mf)( {_FAILURE}| mod[eo]| fm"
    r"| mf| no| id)*$",
    "functional_failure": rf"\b(functional {_FAILURE}|{_FAILURE} (funcional(es)?|fonctionnelles?))\b",
    "failure_mode": rf"\b({_FAILURE} ?modes?|(modos?|modes?) {_FAILURE})\b|^({_FAILURE}|modes?|modos?)$"
    rf"|^{_FAILURE} description$|^descrip\w+ {_FAILURE}$",
    "guide_word": r"\b(guide ?words?|palabras? guias?|palavras? (guias?|chave)|mots? (guides?|cles?))\b",
    "deviation": r"\b(deviations?|desviacion(es)?|desvios?|derives?)\b",
    "parameter": r"^(process )?(parameters?|parametros?|parametres?|variable)$",
    "node": r"^(study )?(node|nodo|noeud|n ud)\b",
    "equipment": r"^(equipments?|equipos?|equipamentos?|equipements?|machines?|maquinas?|assets?|activos?|ativos?"
    r"|sub ?systems?|sub ?sistemas?|sous systemes?)\b",
    "system": r"^(systems?|sistemas?|systemes?)\b",
    "item": r"^(maintainable )?(items?|components?|componentes?|composants?|elements?|elementos?|organes?"
    r"|(process|proceso|processo|processus)( steps?)?|steps?|etapas?|pasos?|operations?|operacion|operacao)\b",
    "part": r"^(parts?|partes?|piezas?|pecas?|pieces?)( name)?$",
    "function": r"^(design )?(functions?|funcion(es)?|funcao|funcoes|fonctions?)\b",
    "description": r"^(description|descripcion|descricao)$",
}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _RULES.items()}
_FILLER = re.compile(
    r"\b(potential|potencial(es)?|potenciais|potentiel(le)?s?|possible|posibles?|of|the|de|del|la|el|los|las|do|da|du|des|rating|ranking"
    r"|score|index|indice|nivel|level|grado|valor|note|current|actual|initial|1 (a |to )?(5|10))\b"
)
RESIDUAL = re.compile(
    r"\b(residual|residuel(le)?|revised|revisad[oa]|new|nuev[oa]|nov[oa]|nouve\w+|after|despues|apos|apres|post|final|finale|mitigated|resulting|results?|resultados?|target|expected)\b"
)
_WORDS = sorted(
    set(re.findall(r"[a-z]{5,}", " ".join(_RULES.values()).replace(r"\b", " ").replace("s?", " ")))
    | {"potential", "potencial", "mode", "modo", "falla", "fallo", "recommended"}
)
_DECLARED = {spelling: column.name for column in MODES.columns for spelling in column.spellings}


@lru_cache(maxsize=4096)
def _spelt(word: str) -> str:
    """The word, or the one of our vocabulary that it misses by a letter or so."""
    near = nearest(word, [known for known in _WORDS if abs(len(known) - len(word)) <= 1 and known[0] == word[0]], 0.8)
    return near or word


@lru_cache(maxsize=4096)
def meanings(heading: str) -> tuple[str, ...]:
    """The roles that a heading may have, the likeliest first.

    >>> meanings("Potential Failure Mode(s)")[0], meanings("Severidad (S)")[0], meanings("Frecuencia de la tarea")[0]
    ('failure_mode', 'severity', 'every')
    """
    if heading.strip() in ("#", "N°", "Nº"):
        return ("code",)
    if declared := _DECLARED.get(fold(heading)):
        return (declared, "controls") if declared == "detection" else (declared,)
    plain = re.sub(
        r"\((e?s)\)", "", re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", heading[:200]), flags=re.IGNORECASE
    )
    outside = re.split(r"[(\[?]|\n\s*\n", plain)[0]
    for text in dict.fromkeys((outside, plain)):
        folded = re.sub(r"\b(?:\w ){2,}\w\b", lambda spaced: spaced[0].replace(" ", ""), fold(text))  # S E V
        if len(folded.split()) > 14:
            continue
        for words in dict.fromkeys(
            (folded, " ".join(_spelt(word) if len(word) > 4 else word for word in folded.split()))
        ):
            if found := _search(words):
                return found
    return ()


def _search(words: str) -> tuple[str, ...]:
    bare = " ".join(_FILLER.sub(" ", words).split())
    # "New S" and "S 2" are ratings too.
    forms = {bare, " ".join(re.sub(r"\b\d\b", " ", RESIDUAL.sub(" ", bare)).split())}
    return tuple(role for role, pattern in _PATTERNS.items() if any(map(pattern.search, forms)))
