"""Plays decks: steps that Python computed, drawn in the browser by the scripts in static/."""
