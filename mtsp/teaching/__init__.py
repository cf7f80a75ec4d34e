"""Lessons, replays and their player."""
