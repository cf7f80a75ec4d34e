"""A run's convergence, in bounded memory."""

from mtsp.engine.snapshot import Progress

MOST_POINTS = 2000


class History:
    """Keeps the first point, the latest, the improvements and an ever thinner sample of the rest."""

    def __init__(self) -> None:
        self._points: list[Progress] = []
        self._latest: Progress | None = None
        self._stride = 1

    def add(self, point: Progress) -> None:
        self._latest = point
        if self._points and not self._is_worth_keeping(self._points[-1], point):
            return
        self._points.append(point)
        if len(self._points) >= MOST_POINTS:
            self._thin()

    def points(self) -> tuple[Progress, ...]:
        """Safe to call from another thread."""
        kept, latest = tuple(self._points), self._latest
        return kept if latest is None or not kept or kept[-1] is latest else (*kept, latest)

    def _is_worth_keeping(self, before: Progress, point: Progress) -> bool:
        return _improves(before, point) or point.iteration // self._stride > before.iteration // self._stride

    def _thin(self) -> None:
        points = self._points
        improvements = [k for k in range(1, len(points)) if _improves(points[k - 1], points[k])]
        if len(improvements) > MOST_POINTS // 2:
            improvements = improvements[::-2]  # From the end, so that the best stays.
        self._stride = max(self._stride, points[-1].iteration // (MOST_POINTS // 4) + 1)
        samples = {point.iteration // self._stride: k for k, point in enumerate(points)}
        self._points = [points[k] for k in sorted({0, *improvements, *samples.values()})]


def _improves(before: Progress, point: Progress) -> bool:
    return (point.max, point.total, point.lower_bound) != (before.max, before.total, before.lower_bound)
