"""What the search for an address gives."""

from typing import NamedTuple

from mtsp.model.roads import Point


class Candidate(NamedTuple):
    label: str
    latitude: float
    longitude: float
    street: str = ""
    number: str = ""
    town: str = ""

    @property
    def point(self) -> Point:
        return self.latitude, self.longitude


class Finding(NamedTuple):
    candidates: tuple[Candidate, ...]
    is_sure: bool = False
    """Whether the first candidate can be used without asking."""
    remark: str = ""
    """Why it is not sure."""
