"""The fitness that a reversal or a move would give, without making it."""

from mtsp.kernels.compiler import step, unsigned
from mtsp.solvers.csa.tour import MAX, TOTAL, SearchSetup, Tour, longest_except, price


@step
def predict_reverse(setup: SearchSetup, tour: Tour, first: int, last: int) -> tuple[float, float]:
    """(max, total) after reversing the positions `first` to `last`, where 0 < first <= last."""
    before, i, j, after = unsigned(first - 1), unsigned(first), unsigned(last), unsigned(last + 1)
    s, ahead, behind, length = tour.sequence, tour.ahead, tour.behind, tour.length
    joined_in, joined_out = price(setup, s[before], s[j]), price(setup, s[i], s[after])
    a, b = unsigned(tour.route[before]), unsigned(tour.route[j])
    head, tail = ahead[before], length[b] - ahead[j] - tour.leg[j]
    if a == b:
        new = head + joined_in + (behind[j] - behind[i]) + joined_out + tail
        return max(new, longest_except(tour, a, a)), tour.fitness[TOTAL] + (new - length[a])
    # Route a goes on backwards along b's start; b begins backwards along a's end.
    end_of_a = tour.length_backwards[a] - behind[i] if tour.route[i] == a else 0.0
    new_a, new_b = head + joined_in + behind[j], end_of_a + joined_out + tail
    change = (new_a - length[a]) + (new_b - length[b])
    others = longest_except(tour, a, b)
    if setup.space.directed and b > a + 1:
        others, turning = _turn_routes_between(tour, a, b)
        change += turning
    return max(new_a, new_b, others), tour.fitness[TOTAL] + change


@step
def _turn_routes_between(tour: Tour, a: int, b: int) -> tuple[float, float]:
    """The routes inside a segment are driven the other way: the longest but a and b, and the change."""
    longest, change = 0.0, 0.0
    for route in range(len(tour.length) - 1):
        if a < route < b:
            longest = max(longest, tour.length_backwards[route])
            change += tour.length_backwards[route] - tour.length[route]
        elif route != a and route != b:
            longest = max(longest, tour.length[route])
    return longest, change


@step
def predict_move(setup: SearchSetup, tour: Tour, origin: int, after: int) -> tuple[float, float]:
    """(max, total) after moving the city at position `origin` behind position `after`."""
    if origin == after + 1:
        return tour.fitness[MAX], tour.fitness[TOTAL]
    before, i, j = unsigned(origin - 1), unsigned(origin), unsigned(after)
    s, leg, length = tour.sequence, tour.leg, tour.length
    c1, c2, c3 = s[j], s[i], s[unsigned(after + 1)]
    taken = price(setup, s[before], s[unsigned(origin + 1)]) - leg[before] - leg[i]
    added = price(setup, c1, c2) + price(setup, c2, c3) - leg[j]
    a, b = unsigned(tour.route[i]), unsigned(tour.route[j])
    changed = length[a] + (taken + added) if a == b else max(length[a] + taken, length[b] + added)
    return max(changed, longest_except(tour, a, b)), tour.fitness[TOTAL] + (taken + added)
