from random import Random

import numpy as np
from support import whole

from cgatools.arrays import pack_sets
from cgatools.budget import Budget
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.warm_start import WarmStart
from cgatools.graph.generate import random_graph


def test_a_halted_budget_cuts_a_long_ascent_short():
    n = 3000
    subproblem = whole(random_graph(n, 0.001, 1))
    sets = pack_sets([[v] for v in range(n)], n)
    start = WarmStart(subproblem.vertices, sets, np.full(n, 0.01), np.full(n, 0.002))
    endless, halted = Budget(), Budget()
    halted.cancel()
    for budget in (endless, halted):
        relaxation = Relaxation(subproblem, Random(1), start)
        relaxation.ascend(budget)
        assert 2 <= relaxation.value < n
    assert halted.spent < 0.7 * endless.spent
