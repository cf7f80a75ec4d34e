"""Colours that read on light and dark backgrounds, and without full colour vision."""

# Okabe and Ito's six hues that are neither black nor yellow, then two that stay as far from them.
COLOURS = ("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#9977FF", "#99BB66")
DASHES = ("solid", "7px,3px", "2px,2px", "9px,3px,2px,3px")
STYLES = len(COLOURS) * len(DASHES)

# The dashboard swaps these two for its theme's text and background colours.
INK = "#1f2933"
PAPER = "#fffffe"
MUTED = "#858d99"
WARNING = "#d92d20"


def route_colour(route: int) -> str:
    return COLOURS[route % len(COLOURS)]


def route_dash(route: int) -> str:
    """Once the colours are used up, the line's pattern tells routes apart."""
    return DASHES[route // len(COLOURS) % len(DASHES)]


def translucent(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"
