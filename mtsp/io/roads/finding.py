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
    """How it differs from what was written, or why it is not sure."""

    def outcome(self) -> str:
        candidates, is_sure, remark = self
        if is_sure:
            return f"{candidates[0].label} ({remark})" if remark else ""
        offers = "; ".join(f"{one.label} at {one.latitude:.5f}, {one.longitude:.5f}" for one in candidates)
        return f"{remark}. Candidates: {offers}" if offers else remark
