"""Everything that a user sees exists in both languages."""

import ast
import re
import tomllib
from string import Formatter

from rbm.present.language import catalogue, wording_files
from rbm.study.kinds import Choice
from rbm.study.schema import SETTINGS, TABLES
from tests.support import EN, ES, ROOT

SOURCES = [ast.parse(path.read_text("utf-8")) for folder in ("rbm", "pages") for path in (ROOT / folder).rglob("*.py")]
NODES = [node for tree in SOURCES for node in ast.walk(tree)]


def pattern(node):
    """A string or an f-string as a regular expression."""
    if isinstance(node, ast.JoinedStr):
        return "".join(re.escape(part.value) if isinstance(part, ast.Constant) else ".+" for part in node.values)
    return re.escape(node.value) if isinstance(node, ast.Constant) and isinstance(node.value, str) else None


def keys_asked_for():
    for node in NODES:
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) and node.args:
            prefix = {"t": "", "Problem": r"problem\.", "Invalid": r"problem\."}.get(node.func.id)
            first = node.args[0]
            for key in (first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,):
                if prefix is not None and pattern(key):
                    yield prefix + pattern(key)


def placeholders(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def test_each_text_has_both_languages_and_the_same_placeholders():
    for key, (english, spanish) in catalogue().items():
        assert english.strip() and spanish.strip(), key
        assert placeholders(english) == placeholders(spanish), key
        assert english != spanish or len(re.findall("[a-z]{3,}", re.sub("{.*?}", "", english))) < 3, (
            f"{key}: not translated"
        )


def test_each_key_that_the_code_asks_for_exists():
    assert [asked for asked in set(keys_asked_for()) if not any(re.fullmatch(asked, key) for key in catalogue())] == []


def test_each_key_is_used():
    literals = {node.value for node in NODES if isinstance(node, ast.Constant)}
    built = [pattern(node) for node in NODES if isinstance(node, ast.JoinedStr)]
    families = re.compile("|".join(p for p in built if re.match(r"[a-z_]+\\\.", p) and p != r"problem\..+"))
    unused = [k for k in catalogue() if not ({k, k.removeprefix("problem.")} & literals or families.fullmatch(k))]
    assert unused == []


def test_no_key_is_defined_in_two_files():
    def count(section):
        return sum(count(value) if isinstance(value, dict) else 1 for value in section.values())

    files = wording_files()
    assert set(files) == {path for path in (ROOT / "rbm").rglob("*.toml") if "wording" in str(path.relative_to(ROOT))}
    assert sum(count(tomllib.loads(file.read_text("utf-8"))) for file in files) == len(catalogue())


def test_declarations_have_both_languages_and_read_back():
    for columns in (*(spec.columns for spec in TABLES.values()), SETTINGS.values()):
        for column in columns:
            assert all(column.label) and all(column.help or ["none"]), column.name
            assert [other.name for other in columns if other.spellings & column.spellings] == [column.name]
            if isinstance(column.kind, Choice):
                for key, label in column.kind.labels.items():
                    assert [column.kind.parse(name) for name in label] == [key, key], column.name
    for spec in TABLES.values():
        assert all(spec.help) and all(0 < len(name) <= 31 for name in (spec.name, *spec.label)), spec.name
        assert [other.name for other in TABLES.values() if other.spellings & spec.spellings] == [spec.name]


def test_numbers_follow_the_language():
    assert (EN.number(1234567.891), ES.number(1234567.891)) == ("1,234,567.89", "1.234.567,89")
    assert (EN.percent(0.7561, 2), ES.percent(0.09)) == ("75.61%", "9%")
    assert (EN.money(-174_809_222, "COP"), ES.money(1_500_000, "COP")) == ("-174.8 M COP", "1,50 M COP")
    assert (EN.number(float("nan")), EN.number(-0.001, 2)) == ("–", "0.00")
    assert (EN.date("2027-03-01"), ES.date("2027-03-01")) == ("1 Mar 2027", "1 mar 2027")
