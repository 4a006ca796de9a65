"""The searches behind a least cost of method ``search``. They share no code with the solver's."""

from libc.stdint cimport int64_t

from cgatools.native.kernel cimport Kernel, spend

import numpy as np

cdef int64_t TOO_MUCH = 1 << 61
NEVER = TOO_MUCH


cdef class Classes(Kernel):
    """Sets of vertices are bit masks."""

    def add_color(self, least, as_class, budget):
        """Lower each set's least cost by giving any part of it one more color, at these costs."""
        cdef int64_t* table = <int64_t*>self.borrow(least, np.int64)
        cdef const int64_t* cost = <int64_t*>self.borrow(as_class, np.int64)
        cdef int everything = len(least) - 1, old, new, others
        self.begin(budget)
        with nogil:
            # Descending, so that a set is extended before it has used the color itself.
            for old in range(everything, -1, -1):
                new = others = everything ^ old
                while new and table[old] < TOO_MUCH and spend(self, 2):
                    table[old | new] = min(table[old | new], table[old] + cost[new])
                    new = (new - 1) & others
        self.end()
        return not self.stopped


cdef class Placings(Kernel):
    """Tries each color for each vertex, from the last down, while that could beat the record."""

    cdef const int64_t* costs  # For each two vertices, in each two colors.
    cdef const int64_t* sizes
    cdef int64_t* space
    cdef int64_t* tolls  # For each number of vertices left: what each would pay in each color.
    cdef int64_t* among  # For each number: the least cost of the edges among so many first ones.
    cdef int64_t record
    cdef int k

    def __init__(self, costs, sizes, space):
        self.n, self.k = len(sizes), len(space)
        self.costs = <int64_t*>self.borrow(costs, np.int64)
        self.sizes = <int64_t*>self.borrow(sizes, np.int64)
        self.space = <int64_t*>self.borrow(space, np.int64)
        self.among = <int64_t*>self.zeros(self.n + 1, 8)

    def run(self, tolls, int64_t enough, budget):
        """Return the least cost, or ``enough`` if that is less; None if the budget ends."""
        cdef int count
        stacked = np.array([*[np.where(tolls < TOO_MUCH, 0, tolls)] * self.n, tolls])
        self.tolls = <int64_t*>self.borrow(stacked, np.int64)
        self.begin(budget)
        with nogil:
            for count in range(1, self.n + 1):
                self.record = enough
                self.visit(count, 0)
                self.among[count] = self.record
        self.end()
        return None if self.stopped else self.record

    cdef void visit(self, int count, int64_t cost) noexcept nogil:
        cdef int v = count - 1, color
        cdef int64_t dearer
        for color in range(self.k):
            dearer = cost + self.tolls[(count * self.n + v) * self.k + color]
            if not spend(self, 2) or self.sizes[v] > self.space[color]:
                continue
            if not self.leaves_hope(v, color, self.record - dearer - self.among[v]):
                continue
            if v == 0:
                self.record = dearer
            else:
                self.space[color] -= self.sizes[v]
                self.visit(v, dearer)
                self.space[color] += self.sizes[v]

    cdef bint leaves_hope(self, int v, int color, int64_t slack) noexcept nogil:
        """Work out the tolls of the vertices below v. Return whether they fit in the slack."""
        cdef const int64_t* costs
        cdef const int64_t* before
        cdef int64_t* after
        cdef int64_t cheapest
        cdef int u = v, c
        while u and slack > 0 and spend(self, self.k):
            u -= 1
            after = self.tolls + (v * self.n + u) * self.k
            before, cheapest = after + self.n * self.k, TOO_MUCH
            costs = self.costs + ((v * self.n + u) * self.k + color) * self.k
            for c in range(self.k):
                after[c] = min(before[c] + costs[c], TOO_MUCH)
                cheapest = min(cheapest, after[c])
            slack -= cheapest
        return slack > 0 and not self.stopped
