"""Bounds from the reach inequalities, for problems of any size. docs/bounds.md derives them."""
