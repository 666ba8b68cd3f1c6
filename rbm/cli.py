"""The command line: `rbm`, `rbm analyze` and `rbm template`."""

import argparse
import errno
import io
import json
import os
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TextIO

from rbm import cli_reading
from rbm.present.language import Language
from rbm.present.problems import describe
from rbm.study.problems import Problem
from rbm.study.text import LANGUAGES

REFUSED = 2


class _Refusal(Exception):
    """The command cannot go on; its argument says why."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rbm", description="Risk-based maintenance. With no command, opens the dashboard."
    )
    parser.add_argument("--version", action="store_true", help="print the version and stop")
    parser.add_argument(
        "--host", default="127.0.0.1", help="address to listen on (default: 127.0.0.1, this computer only)"
    )
    parser.add_argument("--port", type=int, help="port to listen on (default: 8501, or the next free one)")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = parser.add_subparsers(dest="command")
    analyze = commands.add_parser("analyze", help="analyse a study")
    analyze.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a workbook, a folder, or several files")
    analyze.add_argument("--json", action="store_true", help="print every result as JSON")
    analyze.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="change a setting for this run"
    )
    analyze.add_argument(
        "--out", type=Path, metavar="FILE", help="write the results workbook (.xlsx) or the report (.pdf)"
    )
    cli_reading.add_flags(analyze)
    template = commands.add_parser("template", help="write a blank study workbook")
    template.add_argument("file", type=Path, metavar="FILE.xlsx")
    for command in (analyze, template):
        command.add_argument(
            "--lang", choices=LANGUAGES, default="en", help="language of what is written (default: en)"
        )
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    arguments = _parser().parse_args(argv)
    if arguments.version:
        from importlib.metadata import version

        print(f"rbm {version('rbm')}")
        return 0
    if arguments.command is None:
        from rbm.launcher import launch

        launch(arguments.host, arguments.port, browser=not arguments.no_browser)
        return 0
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # On Windows, a pipe's own code page has no 10⁻⁴.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="backslashreplace")
    t = Language(arguments.lang)
    try:
        return _analyze(arguments, t) if arguments.command == "analyze" else _template(arguments.file, t)
    except _Refusal as refusal:
        _print(f"{t('cli.error')}: {refusal}", sys.stderr)
        return REFUSED


def _print(text: str, stream: TextIO) -> None:
    """A reader that has had enough, as `head` does, is no error: the command goes on, and ends as it would have."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second.
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # Python flushes it once more as it ends.


def _analyze(arguments: argparse.Namespace, t: Language) -> int:
    from rbm.exporting import summary
    from rbm.exporting.reports import REPORTS
    from rbm.importing import confirming, explain, read_paths

    if out := arguments.out:
        _check_ending(out, REPORTS, t)
        if out.resolve() in {path.resolve() for path in arguments.paths}:
            raise _Refusal(t("cli.would_overwrite", path=str(out)))
    progress = _progress if sys.stderr.isatty() else None
    reading = read_paths(arguments.paths, cli_reading.options(arguments), _pairs(arguments.set, "--set", t), progress)
    if progress:
        progress(1, "")
    if arguments.explain:
        _print("\n".join(explain.as_text_lines(reading, t)), sys.stderr)
    if notes := explain.quiet_line(reading.problems, t):
        print(f"{t('upload.note')}: {notes}", file=sys.stderr)
    for problem in explain.loud(reading.problems):
        flag = f" [{cli_reading.FLAGS[problem.key]}]" if problem.key in cli_reading.FLAGS else ""
        flag = "" if problem.details.get("left_out") else flag
        _print(f"{t('cli.warning' if problem.warning else 'cli.error')}: {describe(problem, t)}{flag}", sys.stderr)
    if reading.study is None:
        for line in confirming.as_flags(reading, t):
            _print(line, sys.stderr)
        return REFUSED
    if out:
        _write(out, REPORTS[out.suffix.lower()](reading.study, t, ""), t)
    if arguments.json:
        _print(json.dumps(summary.as_data(reading.study, t), allow_nan=False, indent=1), sys.stdout)
    elif not out:
        _print(summary.as_text(reading.study, t), sys.stdout)
    return 0


def _progress(done: float, name: str) -> None:
    """One line on a terminal, written over and over, and wiped at the end."""
    line = f"{done:4.0%} {name[:60]!r}" if done < 1 else ""
    print(f"\r{line:<72}\r", end="", file=sys.stderr, flush=True)


def _template(path: Path, t: Language) -> int:
    from rbm.exporting.workbook import template

    _check_ending(path, [".xlsx"], t)
    _write(path, template(t), t)
    return 0


def _pairs(given: list[str], flag: str, t: Language) -> dict[str, str]:
    for pair in given:
        if "=" not in pair:
            raise _Refusal(describe(Problem("not_key_value", value=pair, file=flag), t))
    return {key.strip(): value for key, _, value in (pair.partition("=") for pair in given)}


def _check_ending(path: Path, endings: Collection[str], t: Language) -> None:
    if path.suffix.lower() not in endings:
        raise _Refusal(t("cli.wrong_ending", path=str(path), endings=" / ".join(endings)))


def _write(path: Path, content: bytes, t: Language) -> None:
    try:
        path.write_bytes(content)
    except OSError as error:
        raise _Refusal(t("cli.cannot_write", path=str(path), reason=error.strerror or "")) from error
    _print(t("cli.wrote", path=str(path)), sys.stderr)
