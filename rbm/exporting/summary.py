"""Results for the command line: as JSON data, and as plain text."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from rbm.present.blocks import Listing
from rbm.present.language import Language
from rbm.present.pages import Records
from rbm.study.model import Study
from rbm.study.text import short
from rbm.topics.menu import STUDY_PAGES, sections
from rbm.topics.review.present import findings

_ROWS, _COLUMNS = 20, 7


def summary(study: Study) -> dict[str, Records]:
    """A list of records for each key of the JSON, empty where the study lacks that part. Findings are not worded."""
    found = {key: records(study) for page in STUDY_PAGES.values() for key, records in page.records.items()}
    for page in STUDY_PAGES.values():
        found |= {key: extend(study, found[key]) for key, extend in page.extends.items()}
    return found


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Results hold no cycles, and Python's search for them grows faster than a large register does."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collecting()
def as_data(study: Study, t: Language) -> dict[str, Records]:
    return summary(study) | {"findings": findings.records(study, t)}


def as_text(study: Study, t: Language) -> str:
    """Each part's answer, and the top of its first table."""
    lines = []
    for section in sections(study, t).values():
        lines += ["", section.title, "=" * len(section.title), section.headline.sentence, *section.headline.cautions]
        lines += [line for listing in section.listings[:1] for line in _table(listing, t)]
    return "\n".join([study.setting("title") or t("common.untitled"), *(lines or [t("cli.no_results")])])


def _table(listing: Listing, t: Language) -> Iterator[str]:
    columns = []
    for field in listing.fields[:_COLUMNS]:
        cells = [short(text, 40) for text in (field.label, *field.texts(t)[:_ROWS])]
        width = max(map(len, cells))
        columns.append([cell.rjust(width) if field.numeric else cell.ljust(width) for cell in cells])
    yield ""
    yield from ("  ".join(row).rstrip() for row in zip(*columns, strict=True))
    if len(listing) > _ROWS:
        yield t("cli.more_rows", count=len(listing) - _ROWS)
