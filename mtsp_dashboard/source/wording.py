"""The readers' messages name options of the command line. The page has controls in their place."""

import re

from mtsp.formats.options import AmbiguousError
from mtsp_dashboard.text import message

LABELS = {
    "sheet": "Sheet",
    "encoding": "Encoding",
    "separator": "Separator",
    "decimal": "Decimal mark",
    "header_row": "Titles",
    "layout": "The table holds",
    "name_column": "Names",
    "lat_column": "Latitude",
    "lon_column": "Longitude",
    "x_column": "x, in a plane",
    "y_column": "y, in a plane",
    "depot_column": "Depot mark",
    "service_column": "Time at a stop",
    "salesman_column": "Fixed salesman",
    "from_column": "From",
    "to_column": "To",
    "value_column": "Lengths",
    "gaps": "A leg given one way",
    "unit": "Unit",
}
_CONTROLS = LABELS | {"depot": "Depot", "team": "Team", "speed": "Speed"}
_FLAG = re.compile(r"(?<= )--([a-z]+(?:-[a-z]+)?)( 0\b| '[^']*'| distances)?( (?=--))?")


def for_the_page(news: object) -> str:
    """An error or a note as Markdown."""
    return message(_FLAG.sub(_control, news.question if isinstance(news, AmbiguousError) else str(news)))


def _control(flag: re.Match[str]) -> str:
    label = _CONTROLS.get(flag[1].replace("-", "_"))
    if label is None:
        return flag[0]
    value = " none" if flag[2] == " 0" else flag[2]
    return f"“{label}”" + (f":{value}" if value else "") + (" and " if flag[3] else "")
