"""Saved documents of earlier format versions, brought up to the newest."""

from collections.abc import Callable, Sequence
from typing import Any

from mtsp.support.errors import check_version

Upgrades = Sequence[Callable[[dict[str, Any]], dict[str, Any]]]
"""The first turns a document of version 1 into one of version 2, and so on. A new version adds one."""


def newest(upgrades: Upgrades) -> int:
    return len(upgrades) + 1


def upgraded(document: dict[str, Any], version: object, upgrades: Upgrades) -> dict[str, Any]:
    """Refuses a version that is later than the newest."""
    for upgrade in upgrades[check_version(version, newest(upgrades)) - 1 :]:
        document = upgrade(document)
    return document
