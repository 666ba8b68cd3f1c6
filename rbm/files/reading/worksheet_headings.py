"""What the headings of FMEA and HAZOP worksheets mean, in English, Spanish, Portuguese and French.

A heading may fit several roles ("Current controls: detection"). The values under it choose between them.
"""

import re
from functools import lru_cache

from rbm.study.tables.modes import MODES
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
    "method": r"^(?=.*\bdete[ct]\w*)(?=.*\b(methods?|metodos?|methodes?|means|medios?|meios?|moyens?|forma|how)\b)",
    "every": rf"\b(frequency|frecuencia|frequencia|frequence)\b.*\b({_ACTION}|inspec\w+|mant\w+|maint\w+|manut\w+"
    r"|inicial|initial)\b"
    rf"|\b({_ACTION}|inspec\w+|maintenance|pm) frequency|\b(interval[oe]?|intervalle|periodicidad|periodicidade"
    r"|periodicite|every|cada)\b",
    "detection": r"\b(det|detec|detect|detection|detections|deteccion|deteccao|detecao|detectability"
    r"|detectabilidad|detectabilidade|detectabilite|detetabilidade)\b|^(d|nd|dt)$",
    "severity": r"\b(sev|sever|severe|severity|severidad|severidade|severite|grav|gravedad|gravidade|gravite|gravity"
    r"|seriousness)\b|^(s|g|sv)$",
    "frequency": r"\b(occ|ocu|oco|ocur|ocor|occur|occurrence|occurrences|ocurrencia|ocorrencia|prob|probability"
    r"|probabilidad|probabilidade"
    r"|probabilite|likelihood|freq|frec|frequency|frecuencia|frequencia|frequence|aparicion|apparition)\b|^(o|f|p|l|oc)$",
    "weak_severity": r"^(impact|impacto|consequence|consecuencia|consequencia)$",
    "failure_type": rf"^(type|tipo) {_FAILURE}$|^{_FAILURE} type$",
    "done": rf"\b{_ACTION}\b.*\b(taken|tomadas?|implement\w+|realizadas?|adoptadas?|prises?|results?|resultados?"
    r"|hechas?|done|completed|ejecutadas?|executadas?|realisees?"
    r"|priority|prioridad|type|tipo)\b"
    rf"|\b(resultados?|resultats?|tipo|type|prioridad)\b.*\b{_ACTION}\b",
    "owner": r"\b(resp|responsible|responsibility|responsable|responsables|responsabilidad|responsavel"
    r"|responsabilidade|owner|assigned|assignee|pilote|encargado|action by|done by|(realizar|ejecutar)(se)? por)\b"
    r"|^(who|quien|by|ejecutor|executante)$",
    "due": r"\b(due|deadline|target (completion )?date|completion date|plazo|prazo|delai|echeance|fecha (limite"
    r"|objetivo|compromiso|prevista|cumplimiento))\b|^(when|cuando)$",
    "status": r"^(action )?(status|estado|estatus|situacao|statut|etat)( accion)?$",
    "task": r"^(prevention|detection) actions?$|^(accion(es)?|acao|acoes|actions?) (preven|dete)\w+$",
    "cause": r"\b(causes?|causas?|mechanisms?|mecanismos?)\b",
    "effect": r"\b(effects?|efectos?|efeitos?|effets?|consequences?|consecuencias?|consequencias?|impact|impacto)\b",
    "controls": r"\b(controls?|controles?|safeguards?|salvaguardas?|protections?|proteccion(es)?|barreras?"
    r"|barriers?|sauvegardes?|prevention|prevencion|prevencao)\b",
    "action": rf"\b({_ACTION}|recommendations?|recomendacion(es)?|recomendacao|recomendacoes|recommandations?)\b",
    "code": rf"^({_FAILURE} |mod[eo]s? |fm |mf |fmea |item |line |row |serial |sr |s |sl |risk |hazard )*"
    rf"(id|code|codigo|cod|no|n o|n|nr|nro|num|number|numero|ref|reference|referencia|fm|mf)( {_FAILURE}| mod[eo]| fm"
    r"| mf| no| id| item)*$",
    "functional_failure": rf"\b(functional {_FAILURE}|{_FAILURE} (funcional(es)?|fonctionnelles?))\b",
    "failure_mode": rf"\b({_FAILURE} ?modes?|(modos?|modes?) {_FAILURE})\b|^({_FAILURE}|modes?|modos?)$"
    rf"|^{_FAILURE} description$|^descrip\w+ {_FAILURE}$",
    "guide_word": r"\b(guide ?words?|palabras? guias?|palavras? (guias?|chave)|mots? (guides?|cles?))\b",
    "deviation": r"\b(deviations?|desviacion(es)?|desvios?|derives?)\b",
    "parameter": r"^(process )?(parameters?|parametros?|parametres?|variable)$",
    "node": r"^(study )?(node|nodo|noeud|n ud)\b",
    "equipment": r"^(equipments?|equipos?|equipamentos?|equipements?|machines?|maquinas?|assets?|activos?|ativos?"
    r"|sub ?systems?|sub ?sistemas?|sous systemes?)\b",
    "system": r"^(systems?|sistemas?|systemes?)\b(?! functions?$)",
    "item": r"^(maintainable )?(items?|components?|componentes?|composants?|elements?|elementos?|organes?"
    r"|(process|proceso|processo|processus)( steps?)?|steps?|etapas?|pasos?|operations?|operacion|operacao)\b",
    "part": r"^(parts?|partes?|piezas?|pecas?|pieces?)( name)?$",
    "function": r"^(design |system )?(functions?|funcion(es)?|funcao|funcoes|fonctions?)\b",
    "description": r"^(description|descripcion|descricao)$",
    "hazard": r"^(hazards?|peligros?|perigos?|dangers?|risks?|riesgos?|riscos?|risques?|defects?|defectos?|defeitos?"
    r"|defauts?|problems?|problemas?|problemes?)( description)?$",
}
_SAME_AS = {"method": "controls", "task": "action"}
_PATTERNS = {role: re.compile(pattern) for role, pattern in _RULES.items()}
_FILLER = re.compile(
    r"\b(potential|potencial(es)?|potenciais|potentiel(le)?s?|possible|posibles?|of|the|de|del|la|el|los|las|do|da|du|des|rating|ranking"
    r"|score|index|indice|nivel|level|grado|valor|note|current|actual|initial|1 (a |to )?(5|10))\b"
)
_AFTER = (
    r"residual|residuel(le)?|revised|revisad[oa]|revisee?|new|nuev[oa]|nov[oa]|nouve\w+|after|despues|apos|depois|apres"
    r"|post|mitigated|mitigad[oa]|target|objetivo|cible"
)
AFTER = re.compile(rf"\b({_AFTER})\b")
RESIDUAL = re.compile(rf"\b({_AFTER}|finale?|resulting|results?|resultados?|expected)\b")  # Some only in a second set.
_BEFORE = re.compile(r"\b(before|antes|avant|pre|inicial|initiale|inherente?|inerente|original|atual|actuel(le)?)\b")
_REASONS = re.compile(r"\b(justifica\w+|rationale|reasons?|criteri\w+)\b")
_TWO_THINGS = re.compile(r"\s*[/&]\s*|\s(?:and|y|e|et)\s", re.IGNORECASE)
_LETTERS = {"s": "severity", "g": "severity", "o": "frequency", "f": "frequency", "p": "frequency", "d": "detection"}
_NO_TYPOS = {
    "model",
    "modelo",
    "modele",
    "models",
    "detector",
    "server",
    "several",
    "defect",
    "casual",
    "operator",
    "operador",
}
_WORDS = sorted(
    set(re.findall(r"[a-z]{5,}", " ".join(_RULES.values()).replace(r"\b", " ").replace("s?", " ")))
    | {"potential", "potencial", "mode", "modo", "falla", "fallo", "recommended"}
    | _NO_TYPOS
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
    declared = _DECLARED.get(fold(heading))
    found = (declared,) if declared else _of_several_ratings(heading) or _of_first_thing(heading) or _of_words(heading)
    return (*found, "controls") if "detection" in found and not _REASONS.search(fold(heading)) else found


def ratings_listed(heading: str) -> list[str]:
    """The ratings of a column that holds them all, in its order; none for any other heading.

    >>> ratings_listed("Revised O/S/D"), ratings_listed("Severity (S)")
    (['frequency', 'severity', 'detection'], [])
    """
    letters = _BEFORE.sub(" ", RESIDUAL.sub(" ", fold(heading))).split()
    listed = [_LETTERS[letter] for letter in letters if letter in _LETTERS]
    return listed if len(letters) == len(set(listed)) == len(RATINGS) else []


def _of_several_ratings(heading: str) -> tuple[str, ...]:
    """For "S/O/D", and for products: of all three ratings, which is an RPN, or of two, which may be one."""
    if ratings_listed(heading):
        return ("ratings", "weak_rpn")
    text = re.sub(r"\b[SGOFPD](x[SGOFPD])+\b", lambda glued: glued[0].replace("x", " x "), heading, flags=re.I)
    factors = re.split(r"[×*]|[ _]x[ _]", text, flags=re.IGNORECASE)
    if len(factors) < 2 or "rpn" in _of_words(heading):
        return ()
    rated = {role for factor in factors for role in _of_words(factor.rpartition("(")[2]) if role in RATINGS}
    return {2: ("product",), 3: ("rpn",)}.get(len(rated), ())


def _of_first_thing(heading: str) -> tuple[str, ...]:
    """For "Failure mode and cause" or "Action / owner", which hold mainly what they name first."""
    first, *others = _TWO_THINGS.split(heading)
    title = re.search(r"\banal[iy]s", fold(heading))
    found = _of_words(first) if others and not title else ()
    return found if found[:1] in (("failure_mode",), ("action",), ("part",)) else ()


def words_of(heading: str) -> str:
    """Folded, with glued words parted, and without the (s) of a plural."""
    parted = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Za-z])(?=\d)", " ", heading[:200])
    folded = fold(re.sub(r"(?<=\w)\(e?s\)", "", parted, flags=re.IGNORECASE))
    return re.sub(r"\b(?:\w ){2,}\w\b", lambda spaced: spaced[0].replace(" ", ""), folded)  # S E V


def gist(heading: str) -> str:
    """What tells a heading from others of its role: "New Severity (1-10)" has the gist of "Severity"."""
    bare = RESIDUAL.sub(" ", _BEFORE.sub(" ", _FILLER.sub(" ", words_of(heading))))
    words = [word for word in bare.split() if not word.isdigit()]
    return " ".join([word for word in words if len(word) > 1] or words)


def _of_words(heading: str) -> tuple[str, ...]:
    """By what stands before any brackets, else by all of it; as written, else but for typos."""
    outside = re.split(r"(?<!\w)\(|\((?!e?s\))|[\[?]|\n\s*\n", heading)[0]
    for folded in dict.fromkeys(map(words_of, (outside, heading))):
        if len(folded.split()) > 14:
            continue
        respelt = " ".join(_spelt(word) if len(word) > 4 else word for word in folded.split())
        if found := _search(folded) or _search(respelt):
            return found
    return ()


def _search(words: str) -> tuple[str, ...]:
    bare = " ".join(_FILLER.sub(" ", words).split())
    unstaged = re.sub(r"\b\d\b", " ", _BEFORE.sub(" ", RESIDUAL.sub(" ", bare)))  # "New S" and "S 2" are ratings too.
    forms = {bare, " ".join(unstaged.split())}
    found = [role for role, pattern in _PATTERNS.items() if any(map(pattern.search, forms))]
    return tuple(_SAME_AS.get(role, role) for role in found)
