"""Searches that keep lists and capacities, each on a ``PartialColoring``."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t
from libc.string cimport memset

from cgatools.native.bits cimport random_below
from cgatools.native.kernel cimport spend
from cgatools.search._partial cimport (
    UNCOLORED, PartialColoring, lift, may_take, move, place, room, weights_toward
)
from cgatools.search._rooms cimport Rooms, first_with_room, rooms_of, take_room

import numpy as np

cdef enum:
    HEAD_START = 16  # The largest vertex's first weight, as it is the hardest to fit in again.


cdef class FirstFit(PartialColoring):
    """Reads the lists themselves and keeps no table, since k may be a million."""

    cdef int32_t* blocked  # For each color, the last turn in which it was closed.
    cdef int turn
    cdef Rooms rooms

    def run(self, constraints, order, preferred):
        """Give each vertex its preferred color if it fits, then the others the first that does."""
        cdef int v, c
        allowed, vertices = constraints.allowed, order.tolist()
        self.blocked = <int32_t*>self.zeros(self.k + 1, 4)
        self.rooms = rooms_of(self, self.capacity, self.k)
        for v in vertices:
            c = preferred[v]
            if c >= 0 and c in allowed.get(v, (c,)):
                self.block(v, constraints.forbidden)
                self.try_color(v, c)
        for v in vertices:
            if self.color[v] != UNCOLORED:
                continue
            self.block(v, constraints.forbidden)
            if v in allowed:
                for c in sorted(allowed[v]):
                    if self.try_color(v, c):
                        break
                continue
            c = first_with_room(self.rooms, 0, self.size[v])
            while c < self.k and not self.try_color(v, c):
                c = first_with_room(self.rooms, c + 1, self.size[v])
        return self.colors()

    cdef int block(self, int v, forbidden) except -1:
        """Begin v's turn: close its neighbors' colors, and those that it is forbidden."""
        cdef int64_t arc, c
        self.turn += 1
        for arc in range(self.starts[v], self.starts[v + 1]):
            if self.color[self.neighbors[arc]] != UNCOLORED:
                self.blocked[self.color[self.neighbors[arc]]] = self.turn
        for c in forbidden.get(v, ()):
            self.blocked[min(c, self.k)] = self.turn
        return 0

    cdef inline bint try_color(self, int v, int c) noexcept:
        if c >= self.k or self.blocked[c] == self.turn or room(self, c) < self.size[v]:
            return False
        place(self, v, c)
        take_room(self.rooms, c, self.size[v])
        return True


cdef class VertexWeighting(PartialColoring):
    """Keeps a legal partial coloring.

    A step gives a random uncolored vertex the color from which the least weight must be evicted:
    its neighbors, and then others until it fits. Each evicted vertex gains weight.
    """

    cdef int32_t* head  # Each class is a doubly linked list.
    cdef int32_t* following
    cdef int32_t* preceding
    cdef int32_t* uncolored
    cdef int32_t* evicted
    cdef int64_t* freed  # For each color, the size of the entering vertex's neighbors there.
    cdef int64_t* mark
    cdef int64_t stamp
    cdef int num_evicted
    cdef readonly int num_uncolored

    def __init__(self, constraints, colors, start, seed):
        """Search with these colors only. ``start`` is legal, and gives positions among them."""
        sizes, capacities = constraints.sizes, constraints.capacities_of(colors)
        allowed = constraints.allowed_table(colors)
        super().__init__(constraints.graph, len(colors), seed, allowed, sizes, capacities)
        cdef int v, n = self.n
        weights = 1 + HEAD_START * sizes // sizes.max(initial=1)
        self.vertex_weight = <int64_t*>self.borrow(weights, np.int64)
        self.keep_table()
        self.head = <int32_t*>self.borrow(np.full(self.k, -1, np.int32), np.int32)
        self.following, self.preceding = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)
        self.uncolored, self.evicted = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)
        self.freed, self.mark = <int64_t*>self.zeros(self.k, 8), <int64_t*>self.zeros(n, 8)
        for v in range(n):
            if start[v] != UNCOLORED:
                self.enter(v, start[v])
            else:
                self.uncolored[self.num_uncolored] = v
                self.num_uncolored += 1

    def run(self, budget):
        """Search until every vertex has a color, or the budget ends."""
        self.begin(budget)
        with nogil:
            while self.num_uncolored and spend(self, 50 + 2 * self.k):
                self.step()
        self.end()

    cdef void step(self) noexcept nogil:
        cdef int at = random_below(&self.random, self.num_uncolored), v = self.uncolored[at], u, i
        cdef int c = self.cheapest_color(v)
        cdef int64_t arc
        if c == UNCOLORED:
            return
        self.make_room(v, c, self.stamp + self.k)
        for arc in range(self.starts[v], self.starts[v + 1]):
            if self.color[self.neighbors[arc]] == c:
                self.evicted[self.num_evicted] = self.neighbors[arc]
                self.num_evicted += 1
        self.num_uncolored -= 1
        self.uncolored[at] = self.uncolored[self.num_uncolored]
        for i in range(self.num_evicted):
            u = self.uncolored[self.num_uncolored] = self.evicted[i]
            self.num_uncolored += 1
            self.leave(u)
            self.vertex_weight[u] += 1 + random_below(&self.random, 2)
        self.enter(v, c)

    cdef inline int cheapest_color(self, int v) noexcept nogil:
        cdef int best = UNCOLORED, ties = 0, c, u
        cdef int64_t least = INT64_MAX, cost, arc
        cdef const int64_t* conflicts = weights_toward(self, v)
        self.stamp += self.k + 2
        memset(self.freed, 0, 8 * self.k)
        for arc in range(self.starts[v], self.starts[v + 1]):
            u = self.neighbors[arc]
            self.mark[u] = self.stamp + self.k + 1
            if self.color[u] != UNCOLORED:
                self.freed[self.color[u]] += self.size[u]
        self.unpaid += 2 * (self.starts[v + 1] - self.starts[v])
        for c in range(self.k):
            if conflicts[c] > least or not may_take(self, v, c) or self.size[v] > self.capacity[c]:
                continue
            cost = conflicts[c] + self.make_room(v, c, self.stamp + c)
            ties = 1 if cost < least else ties + (cost == least)
            if cost <= least and not random_below(&self.random, ties):
                best, least = c, cost
        return best

    cdef int64_t make_room(self, int v, int c, int64_t chosen) noexcept nogil:
        """List who must leave c, beside v's neighbors, for v to fit. Return their weight.

        A mark of ``chosen`` or more is on v's neighbors and on those already listed.
        """
        cdef int64_t excess = self.size[v] - room(self, c) - self.freed[c], total = 0
        cdef double price, lowest
        cdef int u, pick
        self.num_evicted = 0
        while excess > 0:
            u, pick, lowest = self.head[c], -1, 0
            while u >= 0:
                if self.mark[u] < chosen and self.size[u]:
                    price = <double>self.vertex_weight[u] / <double>min(self.size[u], excess)
                    if pick < 0 or price < lowest:
                        pick, lowest = u, price
                u = self.following[u]
                self.unpaid += 4
            self.mark[pick] = chosen
            self.evicted[self.num_evicted] = pick
            self.num_evicted += 1
            excess -= self.size[pick]
            total += self.vertex_weight[pick]
        return total

    cdef void enter(self, int v, int c) noexcept nogil:
        self.following[v], self.preceding[v] = self.head[c], -1
        if self.head[c] >= 0:
            self.preceding[self.head[c]] = v
        self.head[c] = v
        place(self, v, c)

    cdef void leave(self, int v) noexcept nogil:
        if self.preceding[v] >= 0:
            self.following[self.preceding[v]] = self.following[v]
        else:
            self.head[self.color[v]] = self.following[v]
        if self.following[v] >= 0:
            self.preceding[self.following[v]] = self.preceding[v]
        lift(self, v)


cdef class ListTabu(PartialColoring):
    """Tabu search on conflicts, in which each vertex moves only within its list."""

    cdef const int32_t* choices  # Those of v are from cuts[v] to cuts[v + 1].
    cdef const int64_t* cuts
    cdef int64_t* tabu_until
    cdef int32_t* conflicting
    cdef int32_t* position  # In ``conflicting``, counted from 1.
    cdef int64_t iteration
    cdef readonly int num_conflicting

    def __init__(self, graph, allowed, seed):
        """Every vertex is allowed some color, and starts with a random one."""
        super().__init__(graph, allowed.shape[1], seed)
        cdef int v, n = self.n
        self.keep_table()
        self.choices = <int32_t*>self.borrow(allowed.nonzero()[1].astype(np.int32), np.int32)
        self.cuts = <int64_t*>self.borrow(np.append(0, allowed.sum(axis=1).cumsum()), np.int64)
        self.tabu_until = <int64_t*>self.zeros(allowed.size, 8)
        self.conflicting, self.position = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)
        for v in range(n):
            choice = random_below(&self.random, self.cuts[v + 1] - self.cuts[v])
            place(self, v, self.choices[self.cuts[v] + choice])
        for v in range(n):
            self.review(v)

    def run(self, int spread, int tenths, budget):
        """The tenure is up to ``spread``, plus so many tenths of the conflicting vertices."""
        cdef int tenure
        self.begin(budget)
        with nogil:
            while self.num_conflicting and spend(self, 40):
                tenure = 1 + random_below(&self.random, spread)
                self.step(tenure + self.num_conflicting * tenths // 10)
        self.end()

    cdef inline void step(self, int tenure) noexcept nogil:
        cdef int ties = 0, mover = -1, new = 0, old, i, v, c
        cdef int64_t least = INT64_MAX, change, at, k = self.k
        cdef const int64_t* conflicts
        self.iteration += 1
        for i in range(self.num_conflicting):
            v = self.conflicting[i]
            conflicts = weights_toward(self, v)
            self.unpaid += 3 * (self.cuts[v + 1] - self.cuts[v])
            for at in range(self.cuts[v], self.cuts[v + 1]):
                c = self.choices[at]
                if c == self.color[v] or self.tabu_until[v * k + c] > self.iteration:
                    continue
                change = conflicts[c] - conflicts[self.color[v]]
                ties = 1 if change < least else ties + (change == least)
                if change <= least and not random_below(&self.random, ties):
                    least, mover, new = change, v, c
        if mover < 0:
            return
        old = self.color[mover]
        self.tabu_until[mover * k + old] = self.iteration + tenure
        move(self, mover, new)
        for at in range(self.starts[mover], self.starts[mover + 1]):
            v = self.neighbors[at]
            if self.color[v] == old or self.color[v] == new:
                self.review(v)
        self.review(mover)

    cdef inline void review(self, int v) noexcept nogil:
        """List v among the conflicting vertices just if it is one."""
        cdef bint has_conflict = weights_toward(self, v)[self.color[v]] > 0
        if has_conflict and not self.position[v]:
            self.conflicting[self.num_conflicting] = v
            self.num_conflicting += 1
            self.position[v] = self.num_conflicting
        elif self.position[v] and not has_conflict:
            self.num_conflicting -= 1
            self.conflicting[self.position[v] - 1] = self.conflicting[self.num_conflicting]
            self.position[self.conflicting[self.num_conflicting]] = self.position[v]
            self.position[v] = 0
