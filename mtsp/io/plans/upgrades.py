"""Plans of earlier format versions."""

from dataclasses import replace
from typing import Any

from mtsp.io.plans.choices import making, without_rules
from mtsp.io.plans.plan import SavedPlan
from mtsp.support.versions import Upgrades


def _from_version_1(documents: dict[str, Any]) -> dict[str, Any]:
    """Its `fleet` was a number of salesmen that counted only with loads or windows."""
    places = documents["places"]
    places |= {"salesmen": places["salesmen"] or places["fleet"], "unread": {}}
    return documents


UPGRADES: Upgrades = (_from_version_1,)
"""Each takes a plan's `places` and `rules`."""


def with_its_own_rules(plan: SavedPlan) -> SavedPlan:
    """Today's reader may find more in the plan's file than was heeded. A change must not add that."""
    reading, choices = making(
        plan.problem, replace(plan.reading, places=without_rules(plan.reading.places)), plan.choices
    )
    return plan._replace(reading=reading, choices=choices)
