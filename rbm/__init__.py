"""Risk-based maintenance from expert opinion.

The names in `__all__` are the public surface, and keep working in later releases. Every submodule is internal.
"""

from rbm.api import analyze, change, load, save
from rbm.study.model import Study
from rbm.study.problems import StudyError

__all__ = ["Study", "StudyError", "analyze", "change", "load", "save"]
