"""The formats of text, told by their content. What none of them recognises is a table."""

from collections.abc import Callable

from mtsp.io.read.cordeau import is_cordeau, read_cordeau
from mtsp.io.read.documents import is_json, is_xml, load_json, load_xml
from mtsp.io.read.keywords import is_tsplib
from mtsp.io.read.li_and_lim import is_li_and_lim, read_li_and_lim
from mtsp.io.read.miles import is_miles, read_miles
from mtsp.io.read.minmax import is_minmax, read_minmax
from mtsp.io.read.options import ReadOptions
from mtsp.io.read.points import is_geojson, read_geojson, read_xml_points
from mtsp.io.read.reading import Reading
from mtsp.io.read.records import has_places_and_lengths, read_places_and_lengths, read_records
from mtsp.io.read.replies import is_reply, read_reply
from mtsp.io.read.solomon import is_solomon, read_solomon
from mtsp.io.read.tsplib import read_tsplib
from mtsp.io.read.vroom import is_vroom, read_vroom
from mtsp.support.limits import check_places

JSON_FORMATS = (
    (is_geojson, read_geojson),
    (is_vroom, read_vroom),
    (has_places_and_lengths, read_places_and_lengths),
    (is_reply, read_reply),
)


def _read_document(text: str, name: str, options: ReadOptions) -> Reading:
    # Counting is much quicker than parsing.
    check_places(max(map(text.count, ('"Point"', "<wpt ", "<Point>"))), "The file")
    if not is_json(text):
        return read_xml_points(load_xml(text), options).vary(name=name)
    document = load_json(text)
    read = next((read for recognises, read in JSON_FORMATS if recognises(document)), read_records)
    return read(document, options).vary(name=name)


TEXT_FORMATS: tuple[tuple[Callable[[str], bool], Callable[[str, str, ReadOptions], Reading]], ...] = (
    (is_json, _read_document),
    (is_xml, _read_document),
    (is_minmax, lambda text, _name, _options: read_minmax(text)),
    (is_solomon, lambda text, name, _options: read_solomon(text, name)),
    (is_cordeau, read_cordeau),
    (is_li_and_lim, lambda text, name, _options: read_li_and_lim(text, name)),
    (is_tsplib, read_tsplib),
    (is_miles, lambda text, name, _options: read_miles(text, name)),
)
