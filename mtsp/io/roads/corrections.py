"""What the user says about an address that the map does not settle."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.spelling import address_key
from mtsp.support.words import quoted

BY_HAND = "placed by hand"
_NO_ADDRESS = "no address in row "


class Correction(NamedTuple):
    """Without a position, the address's stops are skipped."""

    address: str
    latitude: float | None = None
    longitude: float | None = None
    label: str = BY_HAND

    @classmethod
    def to(cls, address: str, place: Candidate) -> "Correction":
        return cls(address, place.latitude, place.longitude, place.label)

    @property
    def place(self) -> Candidate | None:
        if self.latitude is None or self.longitude is None:
            return None
        return Candidate(self.label, self.latitude, self.longitude)


def key_of(address: str) -> str:
    """Addresses with the same key get the same correction."""
    return address_key(address) or address


def stand_in(row: int, cells: Sequence[str]) -> str:
    """What a row without an address goes by, so that an answer holds for no other."""
    return f"{_NO_ADDRESS}{row}: {', '.join(cells)}"[:200]


def is_stand_in(address: str) -> bool:
    return address.startswith(_NO_ADDRESS)


def by_key(corrections: Iterable[tuple[object, ...]]) -> dict[str, Correction]:
    """The last word on each address."""
    made = (Correction(*saved) for saved in corrections)  # type: ignore[arg-type]
    return {key_of(one.address): one for one in made}


class Sought(NamedTuple):
    """An address of a file, and what became of it."""

    row: int
    where: str
    address: str
    finding: Finding
    correction: Correction | None = None
    name: str = ""
    """Of its stop."""
    is_depot: bool = False

    @property
    def place(self) -> Candidate | None:
        if self.correction:
            return self.correction.place
        return self.finding.candidates[0] if self.finding.is_sure else None

    @property
    def is_open(self) -> bool:
        return not (self.correction or self.finding.is_sure)

    @property
    def is_skipped(self) -> bool:
        return self.correction is not None and self.correction.place is None

    @property
    def typed(self) -> str:
        """Its address, which is empty if the row has none."""
        return "" if is_stand_in(self.address) else self.address

    @property
    def subject(self) -> str:
        """For a sentence about it."""
        return quoted(self.typed or self.name or self.address.partition(": ")[2])

    @property
    def title(self) -> str:
        if self.name and not self.typed:
            return f"{self.name} (no address)"
        return self.address if self.name in ("", self.address) else f"{self.name} ({self.address})"

    def doubt(self) -> str:
        """To follow the address."""
        offers = "; ".join(map(place_text, self.finding.candidates))
        return f"{self.finding.remark}. Candidates: {offers}" if offers else self.finding.remark

    def doubted(self, remark: str) -> "Sought":
        return self._replace(finding=self.finding._replace(is_sure=False, remark=remark), correction=None)


def place_text(place: Candidate) -> str:
    return f"{place.label} at {place.latitude:.7f}, {place.longitude:.7f}"
