"""Which parts of a safety function its design's rows are, by their names."""

import re
from collections.abc import Sequence

from rbm.study.text import fold

NEEDED = ("sensor", "final")  # A hard-wired function has no logic of its own.
# The first word that says anything decides. The short patterns with a digit are instrument tags, as PT-101 or XV-2.
_PARTS = re.compile(
    r"\b(?:(?P<whole>whole|entire|complete|all\b|total|loop|toda|todo|complet|lazo)"
    r"|(?P<sensor>sensor|transmi|transduc|detect|switch|probe|sonda|encoder|gauge|thermo|termo|presostat|pressostat"
    r"|initiator|iniciador|load cell|celda de carga|final de carrera|finales de carrera|fin de carrera|limitador"
    r"|(?:valve|brake) (?:position|limit)|interruptor de (?:nivel|presion|flujo|posicion|limite)|light curtain|cortina"
    r"|[pltfasz]d?(?:i?t|s[hl]{0,2}|e) ?\d)"
    r"|(?P<logic>logic|plc|controller|controlador|solver|cpu|safety relay|rele de seguridad)"
    r"|(?P<final>final|valv|electrovalv|actua|brake|freno|contactor|solenoid|breaker|disyuntor|damper|compuerta"
    r"|(?:x|sd|es|esd|bd|so)v ?\d))"
)


def absent(names: Sequence[str | None]) -> tuple[str, ...]:
    """Which of sensors and final elements may be missing from rows of those names.

    A name that says nothing may be either, but not both. A lone row with no name stands for the whole function.

    >>> absent(["Pressure transmitter", "logic"]), absent(["PT-101", "Gizmo"]), absent(["Gizmo"]), absent([None])
    (('final',), (), ('sensor', 'final'), ())
    """
    parts = [found.lastgroup if (found := _PARTS.search(fold(name or ""))) else None for name in names]
    missing = tuple(part for part in NEEDED if part not in parts)
    return () if "whole" in parts or list(names) == [None] or parts.count(None) >= len(missing) else missing
