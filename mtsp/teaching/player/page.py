"""The player's script and style, and a deck as one HTML file that needs no network."""

import html
from pathlib import Path

from mtsp.plots.palette import COLOURS

_STATIC = Path(__file__).parent / "static"
# The scripts share one scope, so that they can be inlined without a bundler.
_SCRIPTS = (
    "svg",
    "map",
    "strip",
    "gauges",
    "chart",
    "tiles",
    "basins",
    "layout",
    "download",
    "screens",
    "player",
)


def markup() -> str:
    return _read("player.html")


def script() -> str:
    """Defines `Player`."""
    return f"const COLOURS = {len(COLOURS)};\n" + "\n".join(_read(f"{name}.js") for name in _SCRIPTS)


def style() -> str:
    routes = (
        f".r{k} {{ --tone: light-dark({colour}, color-mix(in srgb, {colour} 80%, white)); }}"
        for k, colour in enumerate(COLOURS)
    )
    return "\n".join((_read("player.css"), _read("figures.css"), *routes))


def standalone(title: str, deck_json: str) -> str:
    # With no "<" in it, no name can end the script element.
    deck = deck_json.replace("<", "\\u003c")
    return f"""<!doctype html>
<html lang="en" class="standalone">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{html.escape(title)}</title>
<style>{style()}</style>
<h1>{html.escape(title)}</h1>
{markup()}
<script type="application/json" id="deck">{deck}</script>
<script type="module">
{script()}
new Player(document.querySelector(".player"), {{ reserve: 72 }})
  .open(JSON.parse(document.getElementById("deck").textContent));
</script>
</html>
"""


def _read(name: str) -> str:
    return (_STATIC / name).read_text(encoding="utf-8")
