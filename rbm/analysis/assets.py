"""Results: assets."""

from typing import Any

from rbm.study.model import Study


def records(study: Study) -> list[dict[str, Any]]:
    return []
