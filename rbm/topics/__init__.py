"""A folder for each topic. The modules beside the folders bring the topics together."""

from functools import cache
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

# A topic imports only those above it. The number is the place of its sheets in a workbook.
TOPICS = {
    "fleet": 75,
    "risk": 10,
    "actions": 40,
    "history": 80,
    "assets": 70,
    "hazop": 20,
    "strategy": 30,
    "plan": 50,
    "costs": 60,
    "machines": 85,
    "review": 90,
}


@cache
def modules(name: str) -> tuple[ModuleType, ...]:
    """The module of that name, such as "tables", of each topic that has one. What all topics share finds them so."""
    paths = (f"{__name__}.{topic}.{name}" for topic in sorted(TOPICS, key=TOPICS.__getitem__))
    return tuple(import_module(path) for path in paths if find_spec(path))
