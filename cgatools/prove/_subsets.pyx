"""The least cost of a few vertices, by dynamic programming over their subsets, color by color.

Where classes cost nothing between them this is Lawler's recurrence, in "A note on the complexity of
the chromatic number problem". Where near colors do, each entry takes a branch and bound that the
smaller entries prune, as in Verfaillie, Lemaître and Schiex, "Russian doll search". An entry is
worked out only when it is asked for, and only as far as the question needs.
"""

from libc.stdint cimport int64_t

from cgatools.native.kernel cimport Kernel, spend

import numpy as np

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(unsigned long long) nogil

cdef int64_t BARRED = 1 << 60
IMPOSSIBLE = BARRED


cdef class Subsets(Kernel):
    """Sets of vertices are bit masks. No cost is negative, and none falls as its set grows."""

    cdef const int64_t* own  # By color and set: its cost as that class, or BARRED.
    cdef const int64_t* toward  # By set and vertex: the weight of the edges between them.
    cdef const int64_t* near  # By two colors: the cost of a unit of weight between them.
    cdef const int64_t* reach  # For each color, the last that is near it.
    cdef const int64_t* apart  # For each vertex, those that cannot share its color.
    cdef int64_t* least  # By color and set: a bound on its cost in the colors from that one on.
    cdef char* exact  # Whether that bound is its least cost.
    cdef int64_t* price  # By color and vertex: what the earlier classes add.
    cdef int64_t* classes
    cdef int64_t* best_classes
    cdef int64_t best
    cdef int first, root  # The first color of the innermost search, and of the outermost.
    cdef int k, best_end

    def __init__(self, own, left_out, toward, near, apart):
        self.k, self.n = len(own), len(apart)
        least = np.zeros((self.k + 1, 1 << self.n), np.int64)
        least[self.k] = left_out
        reach = ((near > 0) * np.arange(self.k)).max(axis=1)
        exact = np.zeros(least.shape, np.int8)
        exact[self.k] = 1
        self.exact = <char*>self.borrow(exact, np.int8)
        self.own = <int64_t*>self.borrow(own, np.int64)
        self.toward = <int64_t*>self.borrow(toward, np.int64)
        self.near = <int64_t*>self.borrow(near, np.int64)
        self.reach = <int64_t*>self.borrow(reach, np.int64)
        self.apart = <int64_t*>self.borrow(apart, np.int64)
        self.least = <int64_t*>self.borrow(least, np.int64)
        self.price = <int64_t*>self.zeros(self.k * self.n, 8)
        self.classes = <int64_t*>self.zeros(self.k, 8)
        self.best_classes = <int64_t*>self.zeros(self.k, 8)

    def run(self, int64_t limit, budget):
        """Return the cheapest classes, or None if none cost less than limit or the budget ends."""
        cdef int64_t left = (1 << self.n) - 1
        self.begin(budget)
        classes = []
        while len(classes) < self.k:
            self.first = self.root = len(classes)
            self.best = limit
            with nogil:
                self.open(self.root, left, 0, 0)
            if self.stopped or self.best == limit:
                break
            for color in range(self.root, self.best_end):
                classes.append(self.best_classes[color])
                left ^= self.best_classes[color]
        self.end()
        return classes if len(classes) == self.k else None

    cdef inline bint may_improve(self, int64_t paid, int color, int64_t left) noexcept nogil:
        """Return whether the set, in the colors from this one on, leaves room below the best."""
        cdef int64_t entry = (<int64_t>color << self.n) + left, best = self.best
        cdef int first = self.first
        if paid + self.least[entry] < best and not self.exact[entry]:
            self.first, self.best = color, best - paid
            self.open(color, left, 0, 0)
            self.least[entry], self.exact[entry] = self.best, self.best < best - paid
            self.first, self.best = first, best
        return paid + self.least[entry] < best

    cdef void open(self, int color, int64_t left, int64_t paid, int64_t horizon) noexcept nogil:
        """Begin a class. The earlier ones are near no color beyond the horizon."""
        cdef int64_t* price = self.price + color * self.n
        cdef const int64_t* toward
        cdef int64_t penalty
        cdef int earlier, v
        for v in range(self.n):
            price[v] = 0
        for earlier in range(self.first, color):
            penalty = self.near[color * self.k + earlier]
            if penalty and self.classes[earlier]:
                toward = self.toward + self.classes[earlier] * self.n
                for v in range(self.n):
                    price[v] += penalty * toward[v]
        if spend(self, 60):
            self.grow(color, 0, left, left, paid, horizon)

    cdef void grow(
        self, int color, int64_t members, int64_t left, int64_t choices, int64_t paid,
        int64_t horizon,
    ) noexcept nogil:
        """Try the class as it is, and with each of the choices added."""
        cdef const int64_t* own = self.own + (<int64_t>color << self.n)
        cdef const int64_t* later = self.least + (<int64_t>(color + 1) << self.n)
        cdef int64_t total = paid + own[members], bit, more, others
        cdef int v
        if self.may_improve(total, color + 1, left):
            self.classes[color] = members
            if left and max(horizon, self.reach[color] if members else 0) > color:
                self.open(
                    color + 1, left, total, max(horizon, self.reach[color] if members else 0)
                )
            else:
                self.best = total + later[left]
                if self.first == self.root:
                    self.best_end = color + 1
                    for v in range(self.first, color + 1):
                        self.best_classes[v] = self.classes[v]
        while choices and spend(self, 6):
            v = lowest_bit(choices)
            bit = <int64_t>1 << v
            choices ^= bit
            more, others = paid + self.price[color * self.n + v], choices & ~self.apart[v]
            if self.may_improve(more + own[members | bit], color + 1, left ^ bit ^ others):
                self.grow(color, members | bit, left ^ bit, others, more, horizon)
