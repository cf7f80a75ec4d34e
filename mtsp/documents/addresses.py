"""Commands that settle a file's doubtful addresses, and the memory that spares tomorrow's file the same."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

import numpy as np

from mtsp.documents.document import Document, Pending
from mtsp.documents.opening import correct
from mtsp.io.plans.corrections import remember, remembered
from mtsp.io.read.edits import carried_edits
from mtsp.io.read.on_roads import USUAL_MAX_SNAP, far_remark
from mtsp.io.read.options import File, ReadOptions
from mtsp.io.read.problems import understand
from mtsp.io.read.tables.lookup import Lookup, UnlocatedError
from mtsp.io.roads.corrections import Correction, Sought, by_key, is_stand_in, key_of
from mtsp.io.roads.finding import Candidate, Finding
from mtsp.io.roads.gazetteer import gazetteer_of
from mtsp.io.roads.sources import MapFile, open_roads
from mtsp.model.addresses import address_columns, address_text
from mtsp.support.errors import InputError
from mtsp.support.messages import remedy
from mtsp.support.words import quoted


def has_doubts(document: Document) -> bool:
    return isinstance(document.complaint, UnlocatedError)


def has_lookup(document: Document) -> bool:
    """Of the file that was tried last. An answer may be why that is refused, as with a stop on an island."""
    if document.refused:
        return has_doubts(document) or bool(document.refused.options.located)
    return bool(document.origin.options.located) or "Addresses" in document.reading.facts


def lookup_of(document: Document) -> Lookup | None:
    """A kept plan has none, so its addresses are looked up again."""
    origin, complaint = document.last_tried, document.complaint
    if isinstance(complaint, UnlocatedError):
        return complaint.lookup
    if not document.refused and document.reading.lookup:
        return document.reading.lookup
    return _looked_up(origin.file, origin.options) if origin.file and has_lookup(document) else None


def map_of(document: Document) -> MapFile | None:
    options = document.last_tried.options
    source = options.roads and open_roads(options.roads, options.profile or "car")
    return source if isinstance(source, MapFile) else None


def find(document: Document, address: str) -> Finding:
    source = map_of(document)
    assert source is not None
    return gazetteer_of(source.path).find(address)


def place(document: Document, address: str, at: Candidate) -> Document:
    """A point that no road is near changes nothing."""
    source, most = map_of(document), document.last_tried.options.max_snap or USUAL_MAX_SNAP
    assert source is not None
    with source.client() as client:
        (metres,), _ = client.nearest_roads(np.array([at.point]))
    if metres > most:
        raise InputError(
            f"That point {far_remark(metres)}.", remedy("choose another"), remedy("allow more", max_snap=...)
        )
    return _settled(document, [Correction.to(address, at)])


def skip(document: Document, *addresses: str) -> Document:
    return _settled(document, map(Correction, addresses))


def forget(document: Document, address: str) -> Document:
    return _with_corrections(document, {**_corrections(document), key_of(address): None})


def answer_by_list(document: Document, answers: File) -> Document:
    """The command line's list of corrections."""
    origin = document.last_tried
    assert origin.file is not None
    lookup = _looked_up(origin.file, replace(origin.options, corrections=answers, located=None))
    if not (lookup and lookup.corrections):
        raise InputError(f"{answers.name} settles none of these addresses on this map.")
    return _settled(document, lookup.corrections)


def moved_by_address(
    document: Document, index: int, cells: Mapping[str, str], owner: str
) -> Candidate | None:
    """Where a stop lies once these cells are changed. None if its address is not among them."""
    columns = document.problem.columns
    given = document.reading.facts.get("Addresses", "").split(", ")
    titles = [title for title in given if title in columns] or [
        list(columns)[k] for k in address_columns(list(columns))
    ]
    if not (cells.keys() & titles and (source := map_of(document))):
        return None
    parts = [cells.get(title, "".join(columns[title][index : index + 1])) for title in titles]
    address = address_text(titles, parts)
    known = remembered(owner, source.map_name).get(key_of(address))
    sought = Sought(0, "", address, find(document, address), known)
    if not sought.place:
        raise InputError(f"{quoted(address)} {sought.doubt()}. Correct it, or give its coordinates.")
    return sought.place


def with_memory(before: Document, after: Document, owner: str) -> Document:
    """What a command, or undoing it, has changed is remembered. A new file or map gets what is remembered."""
    old, new = before.last_tried, after.last_tried
    if old is new or not has_lookup(after):
        return after
    is_a_step = before.id == after.id and before.has_stops and not after.refused
    is_same_file = (old.file is new.file or is_a_step) and old.options.roads == new.options.roads
    with suppress(InputError):  # The map may be gone, and saving the plan reports a store that fails.
        source = map_of(after)
        assert source is not None
        if is_same_file and (changes := _changes(_corrections(before), _corrections(after))):
            remember(owner, source.map_name, changes)
        if has_doubts(after) or not (is_same_file and has_lookup(before)):
            return _with_remembered(after, remembered(owner, source.map_name))
    return after


def _changes(old: Mapping[str, Correction], new: Mapping[str, Correction]) -> dict[str, Correction | None]:
    """Without skips and rows that have no address: tomorrow's stop would get them without anybody's say."""
    changed = {
        key: one
        for key, one in new.items()
        if one.place and one != old.get(key) and not is_stand_in(one.address)
    }
    return dict.fromkeys(key for key in old.keys() - new.keys() if old[key].place) | changed


def _with_remembered(document: Document, known: Mapping[str, Correction]) -> Document:
    """A plan that is opened from its file stays as it was."""
    lookup = lookup_of(document) if has_doubts(document) else document.reading.lookup
    keys = {key_of(one.address) for one in lookup.sought} if lookup else set()
    if not (unused := keys & known.keys() - _corrections(document).keys()):
        return document
    return replace(_settled(document, map(known.__getitem__, sorted(unused))), past=document.past)


def _corrections(document: Document) -> dict[str, Correction]:
    return by_key(document.last_tried.options.located or ())


def _settled(document: Document, corrections: Iterable[Correction]) -> Document:
    return _with_corrections(document, _corrections(document) | by_key(corrections))


def _with_corrections(document: Document, corrections: Mapping[str, Correction | None]) -> Document:
    origin, located = document.last_tried, tuple(filter(None, corrections.values()))
    if by_key(located) == _corrections(document):
        return document
    if origin.edits and origin.file:  # They know their stops by position.
        with suppress(InputError):
            old, new = (
                understand(origin.file, options).places.names
                for options in (document.origin.options, replace(origin.options, located=located))
            )
            origin = replace(origin, edits=carried_edits(document.origin.edits, old, new))
            document = replace(document, pending=Pending(origin, {}, None))
    return correct(document, located=located)


def _looked_up(file: File, options: ReadOptions) -> Lookup | None:
    try:
        return understand(file, options).lookup
    except UnlocatedError as error:
        return error.lookup
