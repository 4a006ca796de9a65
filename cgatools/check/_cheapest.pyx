"""The search behind a least cost of method ``search``. It shares no code with the solver's.

For a number of colors and a set of vertices, it finds what the set costs at least in those
first colors. It fills the highest of them, and what it knows of fewer colors cuts the search off.
"""

from libc.stdint cimport int64_t

from cgatools.native.kernel cimport Kernel, spend

import numpy as np

cdef extern from *:
    int first_member "__builtin_ctz"(unsigned) nogil

cdef int64_t TOO_MUCH = 1 << 61
NEVER = TOO_MUCH


cdef class Cheapest(Kernel):
    cdef const int64_t* alone  # For each color, the cost of each set as its class.
    cdef const int64_t* weights  # For each set, the weight of its edges to each vertex.
    cdef const int64_t* penalties  # For each two colors.
    cdef const int64_t* friends  # For each vertex, the set of those that may share its color.
    cdef int64_t* table  # Row c is for the first c colors. Row 0 is the cost of having none.
    cdef char* settled  # Whether an entry of the table is exact, and not just a lower bound.
    cdef int64_t* lowest_near  # For each color, the lowest that has a penalty with it.
    cdef int64_t* tolls  # For each color and vertex, the penalties from the classes above.
    cdef int* chosen
    cdef int64_t record, sets
    cdef int k, top

    def __init__(self, alone, uncolored, weights, penalties, friends):
        self.k, self.sets = alone.shape
        self.n = len(friends)
        self.alone = <int64_t*>self.borrow(alone, np.int64)
        self.weights = <int64_t*>self.borrow(weights, np.int64)
        self.penalties = <int64_t*>self.borrow(penalties, np.int64)
        self.friends = <int64_t*>self.borrow(friends, np.int64)
        self.table = <int64_t*>self.borrow(np.pad(uncolored, (0, alone.size)), np.int64)
        settled = np.pad(np.ones(self.sets, np.int8), (0, alone.size))
        self.settled = <char*>self.borrow(settled, np.int8)
        lowest = ((penalties > 0) | np.eye(self.k, dtype=bool)).argmax(axis=1)
        self.lowest_near = <int64_t*>self.borrow(lowest, np.int64)
        self.tolls = <int64_t*>self.zeros(self.k * self.n, 8)
        self.chosen = <int*>self.zeros(self.k, sizeof(int))

    def run(self, int64_t enough, budget):
        """Return the least cost of all, or ``enough`` if that is less; None if the budget ends."""
        cdef int64_t least
        self.begin(budget)
        with nogil:
            least = self.at_least(self.k, self.sets - 1, enough)
        self.end()
        return None if self.stopped else least

    cdef inline int64_t at_least(self, int colors, int vertices, int64_t enough) noexcept nogil:
        """Return the least cost of the vertices in the first colors, or a bound that is enough."""
        cdef int64_t place = colors * self.sets + vertices, record = self.record
        cdef int top = self.top
        if self.table[place] < enough and not self.settled[place]:
            self.top, self.record = colors - 1, enough
            self.fill(colors - 1, vertices, 0, self.k)
            self.table[place], self.settled[place] = self.record, self.record < enough
            self.top, self.record = top, record
        return self.table[place]

    cdef void fill(self, int color, int waiting, int64_t cost, int64_t felt) noexcept nogil:
        """Try every class for the color. Those above it are felt down to the color ``felt``."""
        cdef int64_t* tolls = self.tolls + color * self.n
        cdef const int64_t* weights
        cdef int64_t penalty
        cdef int above, v
        if not spend(self, 60):
            return
        for v in range(self.n):
            tolls[v] = 0
        for above in range(color + 1, self.top + 1):
            penalty = self.penalties[color * self.k + above]
            if self.chosen[above] and penalty:
                weights = self.weights + self.chosen[above] * self.n
                for v in range(self.n):
                    tolls[v] += penalty * weights[v]
        self.choose(color, 0, waiting, 0, cost, felt)

    cdef void choose(
        self, int color, int inside, int undecided, int outside, int64_t cost, int64_t felt
    ) noexcept nogil:
        """Put each undecided vertex inside the class or outside it."""
        cdef const int64_t* alone = self.alone + color * self.sets
        cdef int64_t dearer, room
        cdef int v, bit, kept, shut_out
        while undecided:
            v = first_member(undecided)
            bit = 1 << v
            undecided ^= bit
            kept = undecided & self.friends[v]
            shut_out, dearer = outside | undecided ^ kept, cost + self.tolls[color * self.n + v]
            room = self.record - dearer - alone[inside | bit]
            if spend(self, 6) and self.at_least(color, shut_out, room) < room:
                self.choose(color, inside | bit, kept, shut_out, dearer, felt)
            outside |= bit
        cost += alone[inside]
        room = self.record - cost
        if self.at_least(color, outside, room) >= room:
            return
        if inside:
            felt = min(felt, self.lowest_near[color])
        if outside and felt < color:
            self.chosen[color] = inside
            self.fill(color - 1, outside, cost, felt)
        else:
            self.record = cost + self.table[color * self.sets + outside]
