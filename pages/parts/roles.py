"""What a visitor may do with the open study. It is decided here, and nowhere else."""

from enum import Enum, Flag, auto


class Right(Flag):
    EDIT = auto()  # Change the study, or open another in its place.
    RECORD = auto()  # Note what has happened: a job done, a date given, a calendar handed out.
    SHARE = auto()  # Make links, ask experts, and see the study's private address and its versions.


class Role(Enum):
    OWNER = Right.EDIT | Right.RECORD | Right.SHARE
    VIEWER = Right(0)  # Through a shared link; and whoever is at an address that shows no study.

    def may(self, right: Right) -> bool:
        return right in self.value
