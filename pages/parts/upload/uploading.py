"""What has been dropped on the upload page, the user's corrections, and the reading that follows from both."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from pages.parts import show, state, visitor
from rbm.importing import Opened, Reading, memory, open_sources, read
from rbm.importing.formats.sheet import MOST_BYTES, Source
from rbm.importing.layout import Correction, Options
from rbm.importing.own import is_ours
from rbm.present.language import Language
from rbm.study.model import Study
from rbm.study.problems import Problem


@dataclass
class Upload:
    """`asked` keeps each question that came up, so that its answer stays on screen and can be changed."""

    round: int = 0
    files: dict[object, Opened] = field(default_factory=dict)
    options: Options = field(default_factory=Options)
    asked: dict[tuple[str, ...], Problem] = field(default_factory=dict)
    inputs: object = None
    reading: Reading | None = None
    sentences: dict[object, str] = field(default_factory=dict)

    def answer(self, **answers: Any) -> None:
        self.options = replace(self.options, **answers)

    def correct(self, sheet: str, **changes: Any) -> None:
        corrections = self.options.corrections
        self.answer(corrections={**corrections, sheet: replace(corrections.get(sheet, Correction()), **changes)})

    def say(self, sheet: str, correction: Correction) -> None:
        """Add to what was said of a sheet."""
        corrections = self.options.corrections
        self.answer(corrections={**corrections, sheet: correction.over(corrections.get(sheet, Correction()))})

    def is_whole_study(self) -> bool:
        """Whether a study workbook is among the files, not a template of a few tables."""
        return any(
            is_ours(opened.sheets)
            and any(len(s.rows) > 1 and s.name in ("modes", "Modos de falla") for s in opened.sheets)
            for opened in self.files.values()
        )


def current() -> Upload:
    return state.remember("upload", Upload)


def clear() -> None:
    state.put("upload", Upload(round=current().round + 1))


def drop_zone(t: Language) -> list[Any]:
    """The files dropped. Streamlit's uploader speaks only English, so a style sheet puts our words in it."""
    zone = '[data-testid="stFileUploaderDropzone"]'
    words = {
        f'{zone} [data-testid="stBaseButton-secondary"] p': t("upload.choose_files"),
        f'{zone} [data-testid="stFileUploaderDropzoneInstructions"] span': t(
            "upload.size_limit", most=MOST_BYTES >> 20
        ),
    }
    rules = (
        f'{part} {{font-size: 0}} {part}::after {{content: "{text}"; font-size: .9rem}}' for part, text in words.items()
    )
    st.html(f"<style>{' '.join(rules)}</style>")
    key = f"upload.files.{current().round}"
    return st.file_uploader(t("upload.drop"), accept_multiple_files=True, key=key, disabled=visitor.locked())


def take(files: Sequence[Any], pasted: str, t: Language) -> None:
    """Open each file that is new, once. Two files of one name are told apart by a number."""
    upload, sources = current(), dict[object, Source]()
    for file in files:
        twins = sum(source.name.endswith(file.name) for source in sources.values())
        name = (
            f"({twins + 1}) {file.name}" if any(source.name == file.name for source in sources.values()) else file.name
        )
        sources[file.file_id, name] = Source(name, file.getvalue())
    if pasted.strip():
        sources[pasted] = Source(t("upload.pasted"), pasted.encode("utf-8", "replace"))
    if list(sources) == list(upload.files):
        return
    bar, opened = st.empty(), {}
    for done, (key, source) in enumerate(sources.items()):
        bar.progress(done / len(sources), show.md(t("upload.reading", name=source.name)))
        opened[key] = upload.files.get(key) or open_sources([source])
    bar.empty()
    # Answers about 1.500 or the scale were about the files as they were; corrections go by sheet, and hold.
    kept = {sheet.key for key, one in opened.items() if key in upload.files for sheet in one.sheets}
    upload.options = Options({key: value for key, value in upload.options.corrections.items() if key in kept})
    upload.files, upload.asked = opened, {key: problem for key, problem in upload.asked.items() if key[-1] in kept}


def reading(base: Study | None, t: Language) -> Reading:
    upload, bar = current(), st.empty()
    inputs = (list(upload.files), upload.options, base)
    if upload.reading is None or upload.inputs != inputs:
        files = upload.files.values()
        opened = Opened(
            [sheet for one in files for sheet in one.sheets], [problem for one in files for problem in one.problems]
        )
        upload.reading = read(
            opened,
            replace(upload.options, previewed=True),
            base,
            progress=lambda done, name: bar.progress(done, show.md(t("upload.reading", name=name))),
            remembered=state.study().table(memory.TABLE),
        )
        upload.inputs, upload.sentences = inputs, {}
        bar.empty()
    return upload.reading
