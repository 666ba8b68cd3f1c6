"""Imports run one way, and only the launcher and the pages know Streamlit."""

import ast
from functools import cache
from graphlib import TopologicalSorter

import pytest

from rbm.topics import TOPICS
from tests.support import ROOT

LAYERS = {
    "methods": 0,
    "locations": 0,
    "study": 1,
    "present": 2,
    "topics": 3,
    "importing": 4,
    "exporting": 4,
    "store": 4,
}
TOP = 5  # The examples, the command line, the launcher and the public functions.
WITHIN_A_TOPIC = ("tables", "lookups", "checks", "edits", "analysis", "following", "present", "pages")


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path}: relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def place(module):
    """Its layer; and in a topic, the topic's place among them and its own within it."""
    _, layer, topic, part, *_ = (*module.split("."), "", "", "")
    if layer != "topics" or not topic:
        return LAYERS.get(layer, TOP) if layer != "topics" else 0, 0, 0
    if topic not in TOPICS:
        return LAYERS[layer], len(TOPICS), 0
    return LAYERS[layer], list(TOPICS).index(topic), WITHIN_A_TOPIC.index(part) if part else -1


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "rbm").rglob("*.py"))
}


@cache
def imported_modules(module):
    """Those of rbm that it names, inside functions and under TYPE_CHECKING too."""
    names = (name if name in MODULES else name.rpartition(".")[0] for name in imports(MODULES[module]))
    return {name for name in names if name in MODULES}


@pytest.mark.parametrize("module", MODULES)
def test_the_core_imports_one_way(module):
    packages = {name.partition(".")[0] for name in imports(MODULES[module])}
    assert not packages & {"pages", "tests", "benchmarks"}
    assert "streamlit" not in packages or module == "rbm.launcher"
    layer, topic, part = own = place(module)
    for name in imported_modules(module):
        assert place(name) <= own, f"{module} imports {name}"
        in_topics = layer == place(name)[0] == LAYERS["topics"] and topic < len(TOPICS)
        assert not in_topics or place(name)[2] <= part, f"{module} imports {name}"


def test_every_folder_of_topics_is_listed():
    assert {path.parent.name for path in (ROOT / "rbm" / "topics").glob("*/__init__.py")} == set(TOPICS)


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: imported_modules(module) for module in MODULES}
    assert "rbm.study.schema" in graph["rbm.study.model"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)  # A CycleError names the circle.


def test_the_declarations_of_tables_do_not_know_the_study():
    reached, ahead = set(), {module for module in MODULES if module.split(".")[3:4] == ["tables"]}
    while ahead:
        reached |= ahead
        ahead = {name for module in ahead for name in imported_modules(module)} - reached
    assert "rbm.study.declare" in reached
    assert "rbm.study.model" not in reached


def test_only_the_shared_parts_touch_session_state():
    files = [ROOT / "app.py", *(ROOT / "pages").glob("*.py")]
    assert [path.name for path in files if "session_state" in path.read_text("utf-8")] == []
