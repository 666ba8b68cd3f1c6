"""The base of the enums whose values are stored and printed as plain keys."""

from enum import StrEnum


class Key(StrEnum):
    """A member is its text in JSON, in a stored cell and in a finding's fingerprint.

    A cell that comes from the store is the plain text, so compare with `==`.
    """

    def __repr__(self) -> str:
        return repr(self.value)
