"""The largest input that is accepted."""

from mtsp.support.errors import InputError

MOST_STOPS = 100_000
MOST_MATRIX_STOPS = 5_000
MOST_SALESMEN = 10_000
MOST_IN_TEAM = 500
MOST_MEASURES = 8
MOST_WORKERS = 256
MOST_IN_SET = 100_000
MOST_PLACES_IN_SET = 2_000_000
# Squares and long sums of such numbers still fit a float64.
LARGEST_NUMBER = 1e100

MOST_BYTES = 200 * 2**20
MOST_UNPACKED_BYTES = 400 * 2**20
# Room for titles and comments beside the stops.
MOST_ROWS = MOST_STOPS + 1_000
MOST_COLUMNS = MOST_MATRIX_STOPS + 100
MOST_PAIR_ROWS = 4_100_000
MOST_CELLS = 27_000_000


def check_bytes(size: int, most: int = MOST_BYTES, what: str = "The file") -> None:
    if size > most:
        raise InputError(f"{what} is larger than the limit of {most // 2**20} MB.")


def check_places(places: int, what: str, *, matrix: bool = False) -> None:
    """Refuse a number of places before anything is allocated for them."""
    most = MOST_MATRIX_STOPS if matrix else MOST_STOPS
    if places - 1 > most:
        kind = "by matrix" if matrix else "by coordinates"
        raise InputError(f"{what} has {places:,} places; the limit is a depot and {most:,} stops {kind}.")
