"""Counting cores."""

from mtsp.support.limits import MOST_WORKERS


def available_cores() -> int:
    """Within this process's affinity and its container's quota."""
    from loky import cpu_count  # Brings in multiprocessing, which only a run should wait for.

    return min(int(cpu_count()), MOST_WORKERS)
