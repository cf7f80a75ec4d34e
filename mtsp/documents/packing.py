"""The large parts of a document, which are turned into bytes once, and back only when they are needed."""

import hashlib
from collections.abc import Callable
from functools import cached_property
from typing import Generic, TypeVar
from weakref import WeakKeyDictionary

from mtsp.documents.source import Opened
from mtsp.io.archive import Members, as_members, from_members, opening
from mtsp.io.plans.members import HEAD, RULES, members_of, plan_in
from mtsp.io.read.reading import Reading
from mtsp.teaching.replay import Recording, saved

Parts = dict[str, tuple[str, bytes | memoryview]]
"""By a member's name, its digest and its bytes. The store has each digest once."""
_Value = TypeVar("_Value")
_places: WeakKeyDictionary[Reading, Parts] = WeakKeyDictionary()


class Packed(Generic[_Value]):
    def __init__(self, unpack: Callable[[], _Value], pack: Callable[[], Parts]) -> None:
        self._unpack, self._pack = unpack, pack

    @cached_property
    def value(self) -> _Value:
        with opening("A part of the plan", "its content"):
            return self._unpack()

    @cached_property
    def parts(self) -> Parts:
        return self._pack()


def packed_source(opened: Opened) -> Packed[Opened]:
    def pack() -> Parts:
        plan, known = opened.as_plan(), _places.get(opened.reading, {})
        members = members_of(plan, (plan, _members(known)) if known else None)
        return _remembered(
            opened, _parts({name: members[name] for name in members.keys() - known.keys()}) | known
        )

    return Packed(lambda: opened, pack)


def stored_source(parts: Parts) -> Packed[Opened]:
    def unpack() -> Opened:
        _remembered(opened := Opened.from_plan(plan_in(_members(parts))), parts)
        return opened

    return Packed(unpack, lambda: parts)


def packed_recording(recording: Recording) -> Packed[Recording]:
    return Packed(
        lambda: recording, lambda: _parts(as_members("run.json", saved.without_its_problem(recording)))
    )


def stored_recording(parts: Parts, source: Packed[Opened]) -> Packed[Recording]:
    return Packed(
        lambda: saved.recording_of(from_members("run.json", _members(parts)), source.value.problem),
        lambda: parts,
    )


def _remembered(opened: Opened, parts: Parts) -> Parts:
    """Many versions share their places, which may take hundreds of megabytes."""
    _places[opened.reading] = {name: part for name, part in parts.items() if name not in (HEAD, RULES)}
    return parts


def _parts(members: Members) -> Parts:
    return {name: (hashlib.sha256(data).hexdigest(), data) for name, data in members.items()}


def _members(parts: Parts) -> Members:
    return {name: data for name, (_, data) in parts.items()}
