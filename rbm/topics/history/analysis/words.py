"""The words of orders and keywords, in a form in which "Bearings" finds "bearing" and "fugas" finds "fuga"."""

import re
from functools import lru_cache

from rbm.study.text import fold

_WORD = re.compile(r"[^\W_]+")
_ENDING = re.compile(r"(?<=...)(?:ings?|ed|es|s|e|[ai]d[ao]s?|[ao]s?)$")
_EMPTY = """a an and are at be by for from has have in into is it its no not of off on or out the to was were with does
after again al con de del el en es esta la las lo los para por que se sin su un una y o e da das do dos em na nas nos
com sem um uma nao ao as os"""
_OF_ANY_ORDER = """check checked inspect inspection repair repaired replace replaced replacement change changed fix
fixed fail failure fault faulty problem issue work order maintenance corrective urgent machine equipment unit found
need needed please new revisar revision reparar reparacion cambiar cambio reemplazar reemplazo falla fallo averia
problema trabajo orden mantenimiento correctivo urgente maquina equipo realizar presenta trocar troca reparo falha
manutencao corretiva verificar equipamento"""
_CHANGE = re.compile(r"(?:replac|chang|renew|swap|reemplaz|remplaz|cambi|sustitu|substitu|troc|new$|nuev[oa]s?$)")
_OTHER_WORK = re.compile(
    r"(?:check|inspect|inspec|look|test|measur|clean|wash|greas|lubri|adjust|tighten|top|align|revis|verific|cheque"
    r"|prob|prueb|medi[rc]|limpi|lav[ae]|engras|ajust|apret|aline)"
)
CHANGED = "↻"  # Stands for any text that says so, in a shared link.
_CLAUSE = re.compile(r"[,;.:+&/·\n]|\s(?:and|then|y|e|-)\s", re.IGNORECASE)
_UNSURE = frozenset(("if", "si", "not", "no", "sin", "without", "next", "proximo", "proxima", "needed", "required"))


@lru_cache(maxsize=65_536)
def stem(word: str) -> str:
    return _ENDING.sub("", word.lower() if word.isascii() else fold(word))


def written(text: str) -> list[str]:
    return _WORD.findall(text.lower())


EMPTY = frozenset(map(stem, _EMPTY.split()))
GENERAL = EMPTY | frozenset(map(stem, _OF_ANY_ORDER.split()))


def stems(text: str) -> frozenset[str]:
    """Those of a keyword, without "the" and "de" unless it has no other. A "not" counts.

    >>> sorted(stems("Leaking seals")), sorted(stems("fuga de aceite"))
    (['leak', 'seal'], ['aceit', 'fug'])
    """
    found = frozenset(map(stem, written(text)))
    return found - (EMPTY - {"no", "not", "nao"}) or found


def tells(one: str) -> bool:
    """Whether a stem could tell one kind of failure from another."""
    return len(one) > 2 and one.isalpha() and one not in GENERAL


@lru_cache(maxsize=65_536)
def _verb(word: str) -> bool | None:
    """True for changing, and False for any other work."""
    word = fold(word)
    return True if _CHANGE.match(word) else False if _OTHER_WORK.match(word) else None


@lru_cache(maxsize=65_536)
def renews(text: str, keywords: tuple[str, ...], coded: bool = False) -> bool:
    """Whether a text says that the part with those keywords was changed. For an order that is `coded` with its mode,
    any change will do, unless the text names that part for other work.

    >>> [renews(s, ("seal",)) for s in ("Change oil and check seal", "Change oil and seal", "Seal worn, replaced")]
    [False, True, True]
    """
    if text == CHANGED:
        return True
    clauses = [found for part in _CLAUSE.split(text) if (found := written(part))]
    verbs = [[(place, said) for place, word in enumerate(one) if (said := _verb(word)) is not None] for one in clauses]
    changed, named = [], []
    for place, (clause, own) in enumerate(zip(clauses, verbs, strict=True)):
        # With no verb of its own, a clause has one that leads an earlier clause, or else one that ends a later.
        earlier = next((found[-1] for found in reversed(verbs[:place]) if found), None)
        later = next(
            ((found[-1], len(one)) for found, one in zip(verbs[place:], clauses[place:], strict=True) if found), None
        )
        leads, ends = earlier and earlier[0] == 0, later and later[0][0] == later[1] - 1
        kinds = [one for _, one in own] or (
            [earlier[1]] if earlier and leads else [later[0][1]] if later and ends else []
        )
        changed.append(any(kinds) and not _UNSURE.intersection(map(fold, clause)))
        named.append(any(stems(keyword) & set(map(stem, clause)) - EMPTY for keyword in keywords))
    return any(done for done, part in zip(changed, named, strict=True) if part or (coded and not any(named)))
