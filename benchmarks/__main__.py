"""Runs every `bench_*` module, or those named: python -m benchmarks [surveys ...]."""

import pkgutil
import sys
from importlib import import_module

import benchmarks

names = [
    m.name.removeprefix("bench_") for m in pkgutil.iter_modules(benchmarks.__path__) if m.name.startswith("bench_")
]
if unknown := set(sys.argv[1:]) - set(names):
    sys.exit(f"unknown: {', '.join(sorted(unknown))}. There are: {', '.join(names)}")
main = sys.modules["__main__"]
for name in sys.argv[1:] or names:
    sys.modules["__main__"] = main  # AppTest puts the app in its place, which a new process would then run.
    print(f"\n{name}")
    for ratio in import_module(f"benchmarks.bench_{name}").run():
        print(f"  {ratio}", flush=True)
