"""The user's own machine: how to tell that a visit comes from it, and the studies that were opened there.

The database has only digests of the tokens. So each token is also kept in a file beside it, for its owner alone.
"""

import ipaddress
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

from platformdirs import user_data_path

from rbm.store import digest

_PROXY_HEADERS = ("forwarded", "x-forwarded-", "x-real-ip", "via", "cf-connecting-ip")


def is_loopback(host: str | None) -> bool:
    """Whether a host's name or address means this computer.

    >>> [is_loopback(host) for host in ("127.0.0.1", "::1", "localhost", "0.0.0.0", "localhost.example.com")]
    [True, True, True, False, False]
    """
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


def is_direct(headers: Mapping[str, str]) -> bool:
    """Whether a browser asked for this computer by its loopback name, with no sign of a proxy between."""
    given = {name.lower(): value for name, value in headers.items()}
    try:
        hosts = (urlsplit(f"//{given.get('host', '')}"), urlsplit(given.get("origin", "")))
    except ValueError:
        return False
    same = hosts[0].netloc == hosts[1].netloc and is_loopback(hosts[0].hostname)
    return same and not any(name.startswith(_PROXY_HEADERS) for name in given)


def sqlite_file(url: str) -> Path | None:
    """The file that a SQLite URL names; for no URL, the one in the user's data folder."""
    if not (url := url.strip()):
        return user_data_path("rbm", appauthor=False) / "rbm.sqlite"
    scheme, _, path = url.partition(":///")
    return Path(path).expanduser() if scheme == "sqlite" and path not in ("", ":memory:") else None


class Recent:
    """The tokens kept beside that SQLite file. A disk that fails costs only the list."""

    def __init__(self, database: Path) -> None:
        self._folder = database.with_name(f"{database.name}.recent")

    @classmethod
    def of(cls, url: str) -> "Recent | None":
        """None for any store but SQLite."""
        file = sqlite_file(url)
        return cls(file) if file else None

    def add(self, token: str) -> None:
        with suppress(OSError):
            self._folder.mkdir(mode=0o700, exist_ok=True)
            (self._folder / digest(token)).write_text(token, "ascii")

    def remove(self, token: str) -> None:
        with suppress(OSError):
            (self._folder / digest(token)).unlink()

    def tokens(self) -> list[str]:
        found = []
        for path in self._folder.glob("*"):
            with suppress(OSError, ValueError):
                found.append(path.read_text("ascii"))
        return found
