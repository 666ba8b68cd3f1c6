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
_CHANGE = re.compile(r"(?:replac|chang|renew|swap|reemplaz|remplaz|cambi|sustitu|substitu|troc)")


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


def says_changed(one: str) -> bool:
    return bool(_CHANGE.match(one))
