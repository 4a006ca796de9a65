"""The two exact searches for the least cost of a few vertices."""

from libc.stdint cimport int64_t

from cgatools.native.kernel cimport Kernel, spend

import numpy as np

cdef int64_t BARRED = 1 << 60
IMPOSSIBLE = BARRED


cdef class Subsets(Kernel):
    """Where each class has a cost of its own: dynamic programming over sets, as bit masks.

    After Lawler, "A note on the complexity of the chromatic number problem".
    """

    def run(self, own, left_out, budget):
        """Return the cheapest classes, given each set's cost in each color and in none."""
        cdef int k = len(own), sets = len(left_out), color, left, members
        cdef const int64_t* cost = <int64_t*>self.borrow(own, np.int64)
        cdef int64_t* least = <int64_t*>self.borrow(np.tile(left_out, k + 1), np.int64)
        cdef int* choice = <int*>self.zeros(k * sets, sizeof(int))
        cdef int64_t total, best, tries
        self.begin(budget)
        with nogil:
            for color in range(k):
                for left in range(sets):
                    members, best, tries = left, least[left], 0
                    while members:
                        total, tries = cost[members] + least[left ^ members], tries + 1
                        if total < best:
                            best, choice[color * sets + left] = total, members
                        members = (members - 1) & left
                    least[sets + left] = best
                    if not spend(self, 5 + tries):
                        break
                cost, least = cost + sets, least + sets
        self.end()
        classes, left = [], sets - 1
        for color in reversed(range(k)):
            classes.insert(0, choice[color * sets + left])
            left ^= classes[0]
        return None if self.stopped else classes


cdef class Dolls(Kernel):
    """Where distances matter: branch and bound on the last vertex, the last two, and so on.

    Each optimum bounds the next search. After Verfaillie, Lemaître and Schiex, "Russian doll search
    for solving constraint optimization problems".
    """

    cdef const int64_t* pairs  # By two vertices and then their colors: the cost, or BARRED.
    cdef const int64_t* sizes
    cdef int64_t* room
    cdef int64_t* prices  # By depth, vertex and color: what it would add, or BARRED.
    cdef int64_t* tail  # For each vertex, the least cost of the edges among it and the later ones.
    cdef int64_t* colors
    cdef int64_t* cheapest
    cdef int64_t best
    cdef int k

    def run(self, prices, pairs, sizes, room, int64_t limit, budget):
        """Return the cheapest colors, of which some must cost less than the limit."""
        cdef int first
        self.n, self.k = prices.shape
        stack, found = np.zeros((self.n + 1, *prices.shape), np.int64), np.zeros_like(sizes)
        self.pairs = <int64_t*>self.borrow(pairs, np.int64)
        self.sizes = <int64_t*>self.borrow(sizes, np.int64)
        self.room = <int64_t*>self.borrow(room, np.int64)
        self.prices = <int64_t*>self.borrow(stack, np.int64)
        self.cheapest = <int64_t*>self.borrow(found, np.int64)
        self.tail = <int64_t*>self.zeros(self.n + 1, 8)
        self.colors = <int64_t*>self.zeros(self.n, 8)
        self.begin(budget)
        for first in reversed(range(self.n)):
            stack[first] = prices if first == 0 else (prices == BARRED) * BARRED
            self.best = limit
            with nogil:
                self.place(first, 0)
            self.tail[first] = self.best
        self.end()
        return None if self.stopped else found

    cdef void place(self, int v, int64_t paid) noexcept nogil:
        cdef int n = self.n, k = self.k, u, color, other
        cdef const int64_t* now = self.prices + v * n * k
        cdef int64_t* then = self.prices + (v + 1) * n * k
        cdef const int64_t* added
        cdef int64_t bound, price, lowest
        if v == n:
            self.best = paid
            for u in range(n):
                self.cheapest[u] = self.colors[u]
            return
        for color in range(k):
            bound = paid + now[v * k + color] + self.tail[v + 1]
            if self.sizes[v] > self.room[color] or not spend(self, 2):
                continue
            for u in range(v + 1, n):
                if bound >= self.best or not spend(self, k):
                    break
                added, lowest = self.pairs + ((v * n + u) * k + color) * k, BARRED
                for other in range(k):
                    price = min(now[u * k + other] + added[other], BARRED)
                    then[u * k + other], lowest = price, min(lowest, price)
                bound += lowest
            if bound < self.best and not self.stopped:
                self.colors[v] = color
                self.room[color] -= self.sizes[v]
                self.place(v + 1, paid + now[v * k + color])
                self.room[color] += self.sizes[v]
