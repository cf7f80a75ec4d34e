"""How long a run waits for the person who watches it. Waiting costs no search time."""

from typing import Literal

Pace = Literal["watch", "1", "10", "full"]
PACES: dict[Pace, str] = {
    "watch": "linger on gains",
    "1": "1 iteration a second",
    "10": "10 iterations a second",
    "full": "full speed",
}

# Each gain is shown a little more briefly than the one before, so that together they take under 6 seconds.
_FIRST_LINGER, _SHRINK = 0.6, 0.89


def delay(pace: Pace, *, gain: int | None, search_seconds: float) -> float:
    """The wait after a snapshot that took `search_seconds` and, if better, is the run's `gain`th gain."""
    if pace == "watch":
        return 0.0 if gain is None else _FIRST_LINGER * _SHRINK**gain
    return 0.0 if pace == "full" else max(0.0, 1 / int(pace) - search_seconds)
