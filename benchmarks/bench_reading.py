"""Reading time against a sheet's width and length."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Ratio, best_time
from rbm.importing import read_paths


def _sheet(folder: str, rows: int, weeks: int) -> Path:
    head = ["ID,Potential failure mode,Occurrence,Severity", *(f"Week {week + 1}" for week in range(weeks))]
    lines = [",".join(head), *(f"M{row},Seal leaks,3,7" + ",x" * weeks for row in range(rows))]
    (path := Path(folder) / f"{rows}x{weeks}.csv").write_text("\n".join(lines))
    return path


def run() -> Iterator[Ratio]:
    with tempfile.TemporaryDirectory() as folder:

        def command(weeks: int) -> float:
            line = [sys.executable, "-m", "rbm", "analyze", str(_sheet(folder, 50, weeks)), "--json"]
            return best_time(partial(subprocess.run, line, capture_output=True, check=True), repeats=3)

        def reading(rows: int, weeks: int) -> float:
            return best_time(partial(read_paths, [_sheet(folder, rows, weeks)]), repeats=5)

        yield Ratio("rbm analyze, 50 rows: 52 week columns / 6", command(52), command(6), at_most=2)
        yield Ratio("reading alone, 50 rows: 56 columns / 10", reading(50, 52), reading(50, 6), at_most=2)
        yield Ratio("reading alone, 10 times the columns", reading(50, 556), reading(50, 52), at_most=10)
        yield Ratio("reading alone, 10 times the rows", reading(5000, 52), reading(500, 52), at_most=10)
