"""A quick look that spares most attempts their prediction, and changes no result."""

from mtsp.kernels.compiler import step, unsigned
from mtsp.kernels.metrics import distance
from mtsp.solvers.csa.tour import SLACK, SearchSetup, Tour


@step
def hopeless_neighbours(setup: SearchSetup, tour: Tour, c1_at: int) -> int:
    """How many of c1's nearest neighbours surely give no better step.

    A step must lower the total, or relieve the longest route by adding no more than another has room for.
    The arithmetic stands in for branches, which the processor would mispredict.
    """
    s, leg, route, space = tour.sequence, tour.leg, tour.route, setup.space
    i, following = unsigned(c1_at), unsigned(c1_at + 1)
    c1, c3 = s[i], s[following]
    if space.directed or c3 == setup.depot:
        return 0
    own = unsigned(route[i])
    own_room, own_is_longest = tour.room[own], tour.is_longest[own]
    noise = 0.5 * tour.fitness[SLACK]
    for k in range(setup.near.shape[1]):
        c2 = setup.near[unsigned(c1), k]
        if c2 == setup.depot:
            return k
        c2_at = tour.position[unsigned(c2)]
        j, left, right = unsigned(c2_at), unsigned(c2_at - 1), unsigned(c2_at + 1)
        other = unsigned(route[j])
        allowance = own_room * tour.is_longest[other] + tour.room[other] * own_is_longest

        added = distance(space, c1, c2) + distance(space, c3, c2) - leg[i]
        by_move = added + distance(space, s[left], s[right]) - leg[left] - leg[j]

        # A reversal joins a later c2 to c1, an earlier one to c3's successor; c3 gets c2's lost neighbour.
        early = int(c2_at < c1_at)
        partner, lost = s[unsigned(c1_at + 2 * early)], s[unsigned(c2_at + 1 - 2 * early)]
        cut = leg[unsigned(c1_at + early)] + leg[unsigned(c2_at - early)]
        by_reverse = distance(space, partner, c2) + distance(space, c3, lost) - cut

        if (allowance - min(by_move, by_reverse)) * (c2 != c3) > noise:
            return k
    return setup.near.shape[1]
