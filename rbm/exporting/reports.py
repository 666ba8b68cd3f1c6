"""The reports that a study can be written as, by file ending. The text is a notice to stand under the title."""

from collections.abc import Callable

from rbm.exporting.report.pdf import pdf
from rbm.exporting.results import results_workbook
from rbm.present.language import Language
from rbm.study.model import Study

REPORTS: dict[str, Callable[[Study, Language, str], bytes]] = {".xlsx": results_workbook, ".pdf": pdf}
