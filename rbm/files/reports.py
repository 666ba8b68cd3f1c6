"""The reports that a study can be written as, by file ending."""

from collections.abc import Callable

from rbm.files.listings import listings_workbook
from rbm.present.language import Language
from rbm.present.topics import sections
from rbm.study.model import Study


def results_workbook(study: Study, t: Language) -> bytes:
    return listings_workbook((listing for section in sections(study, t).values() for listing in section.listings), t)


REPORTS: dict[str, Callable[[Study, Language], bytes]] = {".xlsx": results_workbook}
