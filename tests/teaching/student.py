"""Works Play and the questions as the player does, without a page."""

import json
from urllib.parse import parse_qsl, urlencode

from mtsp.teaching.course.visit import Visit


class Student:
    def __init__(self, query, problem=None, routes=None):
        self.visit, self.own = Visit(lambda _words: self.own), (problem, routes)
        self._show(dict(parse_qsl(query)) | ({"instance": "own"} if problem else {}))

    def _show(self, link=None):
        self.page, deck, self.more = self.visit.show(link)
        self.words, self.deck = self.page.used, json.loads(deck)
        self.step = self.deck["steps"][0]
        return self

    @property
    def link(self):
        return urlencode(self.words)

    @property
    def complaints(self):
        return " ".join(self.page.complaints)

    @property
    def offers(self):
        return {(offer := self.deck["panels"][k])["label"]: offer for k in self.step["screen"]["offers"]}

    @property
    def options(self):
        return [
            label for label, offer in self.offers.items() if offer["row"] == "options" and label != "Check"
        ]

    def panels(self, kind, step=None):
        shown = (
            self.deck["panels"][k]
            for area in ("main", "under", "side")
            for k in (step or self.step).get(area, ())
        )
        return [panel for panel in shown if panel["kind"] == kind]

    @property
    def sequence(self):
        paths = self.deck["states"][self.panels("map")[0]["state"]]["paths"]
        return [place for path in paths for place in path[:-1]]

    @property
    def curves(self):
        return {
            curve["name"]: curve["y"]
            for curve in self.deck["charts"][self.panels("chart")[0]["chart"]]["series"]
        }

    def can(self, label):
        return "words" in self.offers.get(label, {})

    def press(self, *labels):
        for label in labels:
            self.go(self.offers[label]["words"])
        return self

    def click(self, *positions):
        for position in positions:
            pick = self.deck["panels"][self.step["screen"]["pick"]]
            self.go(pick["words"] | {pick["label"]: str(position)})
        return self

    def go(self, change):
        """What the player shows at once must be what the page then sends."""
        wanted = _plain(self.words | change)
        early = [
            self._look(step)
            for step in self.deck["steps"]
            if _plain(self.words | step["screen"]["words"]) == wanted
        ]
        self.visit.change(self.words | change)
        self._show()
        self.was_foreseen = bool(early)
        assert not self.complaints
        if early:
            assert (self.words, early) == (wanted, [self._look(self.step)])
        return self

    def use(self, label, *value):
        """A control of the page."""
        (control,) = (control for control in self.page.controls if control.label == label)
        self.visit.change(control.change(*value))
        return self._show()

    def _look(self, step):
        states = [self.deck["states"][panel["state"]] for panel in self.panels("map", step)]
        return step["say"], step.get("verdict"), step["screen"]["progress"], states


def _plain(words):
    return {word: text for word, text in words.items() if text}
