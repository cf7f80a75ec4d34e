"""Instances by name: our samples, the public benchmarks, and the values published for them."""

from mtsp.io.datasets.catalogue import (
    Entry,
    Located,
    is_at_hand,
    is_name,
    locate,
    public_instances,
    samples,
    similar_names,
)
from mtsp.io.datasets.published import Published, published_value

__all__ = [
    "Entry",
    "Located",
    "Published",
    "is_at_hand",
    "is_name",
    "locate",
    "public_instances",
    "published_value",
    "samples",
    "similar_names",
]
