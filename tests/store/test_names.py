"""Every part of an expert's name leaves an anonymous link. All the people here are made up."""

import io
import re
import subprocess
import unicodedata
import zipfile

import pytest

from rbm.exporting.plan_exports import plan_csv, plan_ics
from rbm.exporting.reports import REPORTS
from rbm.exporting.workbook import study_workbook
from rbm.store.anonymous import anonymised, preview
from rbm.store.form import dumps, to_document
from rbm.store.names import Names
from rbm.store.studies import Store
from rbm.store.values import View
from rbm.study.checks import check
from rbm.study.edits import with_row
from rbm.study.kinds import Text
from rbm.study.problems import errors
from rbm.study.schema import TABLES
from rbm.study.text import fold
from tests.store.full_study import full_study
from tests.support import EN, build, program

PEOPLE = {
    "Ing. José Pérez Gómez": "A",
    "Dr. Mary K. O'Neil": "B",
    "Li Wu": "C",
    "Luis de la Cadena": "D",
    "MÜLLER, Jørgen": "E",
    "Ana Gómez": "F",
    "Maintenance operator 2": "G",
}
NAMES = Names({name: f"<{letter}>" for name, letter in PEOPLE.items()}, "<?>")


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("Ask José Pérez Gómez.", "Ask <A>."),
        ("PEREZ GOMEZ, JOSE signs", "<A> signs"),
        ("Pérez, J. signs", "<A> signs"),
        ("según el ing. pérez", "según el <A>"),
        ("José Luis Pérez", "<A> <D> <A>"),
        ("José María Pérez", "<A>"),
        (unicodedata.normalize("NFD", "Avisar a Pérez"), "Avisar a <A>"),
        ("Gómez knows", "<?> knows"),
        ("Ana Gómez, Pérez and Wu", "<F>, <A> and <C>"),
        ("Mary O’Neil's note; Dr O'Neil; ONeil", "<B>'s note; <B>; <B>"),
        ("Wu Li, or Mr. Wu, or li", "<C>, or <C>, or <C>"),
        ("Mueller, Muller or Jorgen", "<E> or <E>"),
        ("jperez@example.com, jose_perez, JoséPérez, Perez2", "<A>, <A>, <A>, <A>2"),
        ("Luis de la Cadena; Sr. cadena; Cadena", "<D>; <D>; <D>"),
        ("Ask maintenance operator 2", "Ask <G>"),
        ("Call Pérez. José is away", "Call <A>. <A> is away"),
    ],
)
def test_a_name_is_found_however_it_is_written(written, shown):
    assert NAMES.replace(written) == shown


@pytest.mark.parametrize(
    "text",
    ["Engrasar la cadena de la grúa", "Lift LI-101, analyse", "The maintenance operator 21", "Vitamin K. Dr. No"],
)
def test_ordinary_words_stay(text):
    assert NAMES.replace(text) == text


@pytest.mark.parametrize(("owner", "shown"), [("JPG", "<A>"), ("L. W.", "<C>"), ("cadena", "<D>"), ("HSE", "HSE")])
def test_an_owner_is_known_by_less(owner, shown):
    assert NAMES.replace(owner, of_people=True) == shown


def test_no_text_column_and_no_download_keeps_a_name(tmp_path):
    study = full_study()
    for old, new in zip(study.table("experts")["expert"], list(PEOPLE)[:4], strict=True):
        study = with_row(study, "experts", {"expert": old}, {"expert": new})
    for name, table in study.tables.items():
        spec = TABLES[name]
        texts = [c.name for c in spec.columns if type(c.kind) is Text and not c.refers and c.name not in spec.key]
        said = {
            c: [f"{cell or ''} Wu, O'Neil, Perez" for cell in table[c]]
            for c in texts
            if c not in ("factor", "fingerprint")
        }
        study = study.replace({name: table.with_columns(said)}, {"title": "By Gómez and Mary"})
    study = with_row(study, "options", {"option": study.table("options")["option"][0]}, {"option": "Pérez's plan"})
    hidden = anonymised(study)
    assert not errors(check(hidden))
    (pdf := tmp_path / "report.pdf").write_bytes(REPORTS[".pdf"](hidden, EN))
    books = [zipfile.ZipFile(io.BytesIO(write(hidden, EN))) for write in (REPORTS[".xlsx"], study_workbook)]
    for text in (
        dumps(to_document(hidden)),
        subprocess.run([program("pdftotext"), pdf, "-"], capture_output=True, check=True).stdout.decode(),
        *(book.read("xl/sharedStrings.xml").decode() for book in books),
        *(write(hidden, EN, EN.today).decode() for write in (plan_csv, plan_ics)),
    ):
        assert "Expert C, Expert B, Expert A" in text.replace("\\", "")
        assert not re.findall(r"\b(?:wu|neil|perez|gomez|mary|jose)\b", fold(text))


def test_things_named_after_an_expert_stay_apart_and_keep_their_rows():
    study = build(
        experts=[{"expert": "Ana Ruiz"}],
        options=[{"option": name, "investment": 1, "horizon": 5} for name in ("Ana pump", "Ruiz pump")],
        costs=[{"option": "Ruiz pump", "name": "Oil", "amount": 1}],
    )
    hidden = anonymised(study)
    assert hidden.table("options")["option"] == ("Expert A pump", "Expert A pump 2")
    assert hidden.table("costs")["option"] == ("Expert A pump 2",)


def test_the_preview_lists_changes_doubts_and_the_owners_that_remain():
    tasks = [("Ask Cadena", "L. Cadena"), ("Engrasar la cadena", "Marta Soto"), ("Paint", "Luis / Pepe")]
    found = preview(
        build(experts=[{"expert": "Luis Cadena"}], actions=[{"action": a, "owner": o} for a, o in tasks]), "en"
    )
    assert [(c.column.en, c.before, c.after) for c in found.changed] == [
        ("Action", "Ask Cadena", "Ask Expert A"),
        ("Owner", "L. Cadena", "Expert A"),
        ("Owner", "Luis / Pepe", "Expert A / Pepe"),
    ]
    assert [c.after for c in found.doubtful] == ["Engrasar la cadena"]
    assert found.owners == ("Marta Soto", "Expert A / Pepe")


@pytest.mark.parametrize("anonymous", [True, False])
def test_no_link_holds_a_working_table(database_url, anonymous):
    store, study = Store(database_url), full_study()
    link = store.links.create(store.create(study).token, study, View("plan", "en", {}, anonymous))
    left_out = {"calendar_events", "drafts", "answers_taken", "news", "last_uploads", "clashes"}
    left_out |= {"file_layouts"} if anonymous else set()
    assert study.tables.keys() - store.links.open(link)[1].tables.keys() == left_out
    store.database.engine.dispose()
