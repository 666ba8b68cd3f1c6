"""Imports run one way, and only the launcher and the pages know Streamlit."""

import ast
from graphlib import TopologicalSorter

import pytest

from tests.support import ROOT

LAYERS = {"methods": 0, "locations": 0, "study": 1, "analysis": 2, "present": 3, "files": 4, "store": 4}
TOP = 5  # The command line, the launcher and the public functions.


def imports(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path}: relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("path", sorted((ROOT / "rbm").rglob("*.py")), ids=lambda path: str(path.relative_to(ROOT)))
def test_the_core_imports_one_way(path):
    layer = LAYERS.get(path.relative_to(ROOT / "rbm").parts[0].removesuffix(".py"), TOP)
    for name in imports(path):
        package, *inside = name.split(".")
        assert package not in ("pages", "tests", "benchmarks")
        assert package != "streamlit" or path.name == "launcher.py"
        assert package != "rbm" or LAYERS.get(inside[0], TOP) <= layer, f"{path} imports {name}"


MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "rbm").rglob("*.py"))
}


def imported_modules(module):
    """Those of rbm that it names, inside functions and under TYPE_CHECKING too."""
    names = (name if name in MODULES else name.rpartition(".")[0] for name in imports(MODULES[module]))
    return {name for name in names if name in MODULES}


def test_no_modules_import_each_other_in_a_circle():
    graph = {module: imported_modules(module) for module in MODULES}
    assert "rbm.study.schema" in graph["rbm.study.model"]
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)  # A CycleError names the circle.


def test_the_declarations_of_tables_do_not_know_the_study():
    reached, ahead = set(), {module for module in MODULES if module.startswith("rbm.study.tables")}
    while ahead:
        reached |= ahead
        ahead = {name for module in ahead for name in imported_modules(module)} - reached
    assert "rbm.study.declare" in reached
    assert "rbm.study.model" not in reached


def test_only_the_shared_parts_touch_session_state():
    files = [ROOT / "app.py", *(ROOT / "pages").glob("*.py")]
    assert [path.name for path in files if "session_state" in path.read_text("utf-8")] == []
