"""Writes the fixtures of the current format. Run it once for each new format, never for an old one."""

import json

from rbm.exporting.workbook import study_workbook
from rbm.store.form import dumps, to_document
from rbm.store.studies import Store
from rbm.store.values import View
from rbm.study.schema import FORMAT_VERSION
from tests.store.full_study import full_study
from tests.support import EN, ES, ROOT


def main():
    folder, study = ROOT / "tests" / "data" / f"format_{FORMAT_VERSION}", full_study()
    folder.mkdir()
    (folder / "study.json").write_text(dumps(to_document(study)) + "\n", "utf-8")
    for t in (EN, ES):
        (folder / f"study_{t.code}.xlsx").write_bytes(study_workbook(study, t))
    store = Store(f"sqlite:///{folder / 'store.sqlite'}")
    saved = store.save(store.create(study.replace(settings={"title": "First"}), "hoist"), study)
    link = store.links.create(saved.token, study, View("costs", "es", {"rental_price": "450000"}, True, "hoist"))
    (folder / "tokens.json").write_text(json.dumps({"study": saved.token, "view": link}) + "\n")


if __name__ == "__main__":
    main()
