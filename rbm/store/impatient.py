"""A PostgreSQL connection that gives up on a server which has stopped answering.

No setting of the server or of TCP does that: a suspended server, or a pooler with nothing behind it, still
acknowledges every packet. What counts is silence, so a large study on a slow line may take as long as it needs.
"""

import time
from collections.abc import Generator
from typing import Any, TypeVar

import psycopg

SILENCE = 4  # Seconds.
T = TypeVar("T")


class Connection(psycopg.Connection[Any]):
    def wait(self, gen: Generator[Any, Any, T], *args: Any, **kwargs: Any) -> T:
        """Every exchange with the server passes through here."""
        try:
            return super().wait(_watched(gen), *args, **kwargs)
        except TimeoutError:
            self.close()
            raise psycopg.OperationalError(f"no answer in {SILENCE} seconds") from None


def _watched(exchange: Generator[Any, Any, T]) -> Generator[Any, Any, T]:
    """psycopg resumes it several times a second, with whether the socket is ready."""
    try:
        wanted, heard = next(exchange), time.monotonic()
        while True:
            if not (ready := (yield wanted)) and time.monotonic() - heard > SILENCE:
                raise TimeoutError
            wanted = exchange.send(ready)
            heard = time.monotonic() if ready else heard
    except StopIteration as end:
        return end.value
