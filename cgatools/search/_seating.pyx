"""Colorings that keep lists and a capacity: first fit, a weighted search, and evening out."""

from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint8_t, uint64_t

from cgatools.native.bits cimport random_below
from cgatools.native.kernel cimport Kernel, address, spend

import numpy as np

cdef enum:
    LONGEST_CHAIN = 200  # A longer one is most of two classes, which would only swap their loads.


cdef class Ruled(Kernel):
    """A partial coloring with k colors, -1 for none, and the load of each."""

    cdef const int64_t* size
    cdef int64_t* load
    cdef int32_t* color
    cdef object color_array, rules
    cdef int64_t capacity
    cdef int k

    def __init__(self, graph, int k, uint64_t seed):
        self.attach(getattr(graph, "graph", graph))
        self.rules = rules = getattr(graph, "rules", graph)
        self.k, self.random = k, seed
        self.size = <int64_t*>self.borrow(rules.sizes, np.int64)
        self.capacity = INT64_MAX // 2 if rules.capacity is None else rules.capacity
        self.load = <int64_t*>self.zeros(k + 1, 8)
        self.color_array = np.full(self.n, -1, np.int32)
        self.color = <int32_t*>address(self.color_array, np.int32)

    def colors(self):
        return self.color_array.copy()


cdef class FirstFit(Ruled):
    def run(self, order, wishes):
        """Give each vertex its wish if it may have it, and then the others the first that fits.

        Those that nothing fits stay at -1.
        """
        cdef int32_t* taken = <int32_t*>self.zeros(self.k + 1, 4)
        cdef int v, c, stamp = 0, roomy = 0
        cdef int64_t e, least = self.rules.sizes.min(initial=self.capacity)
        allowed, forbidden = self.rules.allowed, self.rules.forbidden
        for wishing in (True, False):
            for v in order.tolist():
                if self.color[v] >= 0 or (wishing and wishes[v] < 0):
                    continue
                stamp += 1
                for e in range(self.starts[v], self.starts[v + 1]):
                    if self.color[self.neighbors[e]] >= 0:
                        taken[self.color[self.neighbors[e]]] = stamp
                for c in forbidden.get(v, ()):
                    taken[min(c, self.k)] = stamp
                if wishing:
                    c = wishes[v]
                    if c in allowed.get(v, (c,)):
                        self.offer(v, c, taken, stamp)
                elif v in allowed:
                    for c in sorted(allowed[v]):
                        if self.offer(v, c, taken, stamp):
                            break
                else:
                    while roomy < self.k and self.load[roomy] + least > self.capacity:
                        roomy += 1
                    for c in range(roomy, self.k):
                        if self.offer(v, c, taken, stamp):
                            break
        return self.colors()

    cdef bint offer(self, int v, int c, int32_t* taken, int stamp) noexcept:
        if c >= self.k or taken[c] == stamp or self.load[c] + self.size[v] > self.capacity:
            return False
        self.color[v] = c
        self.load[c] += self.size[v]
        return True


cdef class Seater(Ruled):
    """Seats each waiting vertex where those that must leave weigh least. Leaving adds weight."""

    cdef const uint8_t* open
    cdef int64_t* weight
    cdef int64_t* clash_weight  # By vertex and color: of its neighbors there.
    cdef int64_t* clash_size
    cdef int32_t* first  # Each class is a linked list.
    cdef int32_t* after
    cdef int32_t* before
    cdef int32_t* waiting
    cdef int32_t* leaving
    cdef int64_t* mark
    cdef int64_t stamp
    cdef int leavers
    cdef readonly int distance

    def __init__(self, graph, table, start, uint64_t seed):
        """``start`` is a partial coloring that keeps the rules, in the table's columns."""
        super().__init__(graph, table.shape[1], seed)
        cdef int v, n = self.n
        cdef int64_t largest = graph.rules.sizes.max(initial=1)
        self.open = <uint8_t*>self.borrow(table, np.bool_)
        self.weight, self.mark = <int64_t*>self.zeros(n, 8), <int64_t*>self.zeros(n, 8)
        self.clash_weight = <int64_t*>self.zeros(table.size + 1, 8)
        self.clash_size = <int64_t*>self.zeros(table.size + 1, 8)
        self.first = <int32_t*>self.borrow(np.full(self.k + 1, -1, np.int32), np.int32)
        self.after, self.before = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)
        self.waiting, self.leaving = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)
        for v in range(n):
            self.weight[v] = 1 + 16 * self.size[v] // largest
            if start[v] >= 0:
                self.seat(v, start[v])
            else:
                self.waiting[self.distance] = v
                self.distance += 1

    def run(self, budget):
        """Search until no vertex waits, or the budget ends."""
        self.begin(budget)
        with nogil:
            while self.distance and spend(self, 50 + 2 * self.k):
                self.step()
        self.end()

    cdef void step(self) noexcept nogil:
        cdef int place = random_below(&self.random, self.distance), v = self.waiting[place]
        cdef int best = -1, ties = 0, c, u, i
        cdef int64_t least = INT64_MAX, cost, e, row = <int64_t>v * self.k
        self.stamp += self.k + 2
        for e in range(self.starts[v], self.starts[v + 1]):
            self.mark[self.neighbors[e]] = self.stamp + self.k + 1
        for c in range(self.k if self.size[v] <= self.capacity else 0):
            cost = self.clash_weight[row + c]
            if not self.open[row + c] or cost > least:
                continue
            cost += self.make_room(v, c, self.stamp + c)
            ties = 1 if cost < least else ties + (cost == least)
            if cost <= least and not random_below(&self.random, ties):
                best, least = c, cost
        if best < 0:
            return
        self.make_room(v, best, self.stamp + self.k)
        for e in range(self.starts[v], self.starts[v + 1]):
            if self.color[self.neighbors[e]] == best:
                self.leaving[self.leavers] = self.neighbors[e]
                self.leavers += 1
        self.distance -= 1
        self.waiting[place] = self.waiting[self.distance]
        for i in range(self.leavers):
            u = self.waiting[self.distance] = self.leaving[i]
            self.distance += 1
            self.unseat(u)
            self.weight[u] += 1 + random_below(&self.random, 2)
        self.seat(v, best)

    cdef int64_t make_room(self, int v, int c, int64_t chosen) noexcept nogil:
        """List who else must leave c for v to fit, and return their weight.

        A mark of ``chosen`` or more is on v's neighbors and on those already listed.
        """
        cdef int64_t excess = self.load[c] + self.size[v] - self.capacity, total = 0
        cdef double price, lowest
        cdef int u, pick
        excess -= self.clash_size[<int64_t>v * self.k + c]
        self.leavers = 0
        while excess > 0:
            u, pick, lowest = self.first[c], -1, 0
            while u >= 0:
                if self.mark[u] < chosen and self.size[u]:
                    price = <double>self.weight[u] / <double>min(self.size[u], excess)
                    if pick < 0 or price < lowest:
                        pick, lowest = u, price
                u = self.after[u]
                self.unpaid += 4
            self.mark[pick] = chosen
            self.leaving[self.leavers] = pick
            self.leavers += 1
            excess -= self.size[pick]
            total += self.weight[pick]
        return total

    cdef void seat(self, int v, int c) noexcept nogil:
        self.color[v], self.after[v], self.before[v] = c, self.first[c], -1
        if self.first[c] >= 0:
            self.before[self.first[c]] = v
        self.first[c] = v
        self.account(v, c, 1)

    cdef void unseat(self, int v) noexcept nogil:
        cdef int c = self.color[v]
        if self.before[v] >= 0:
            self.after[self.before[v]] = self.after[v]
        else:
            self.first[c] = self.after[v]
        if self.after[v] >= 0:
            self.before[self.after[v]] = self.before[v]
        self.color[v] = -1
        self.account(v, c, -1)

    cdef inline void account(self, int v, int c, int sign) noexcept nogil:
        cdef int64_t e, at
        self.load[c] += sign * self.size[v]
        for e in range(self.starts[v], self.starts[v + 1]):
            at = <int64_t>self.neighbors[e] * self.k + c
            self.clash_weight[at] += sign * self.weight[v]
            self.clash_size[at] += sign * self.size[v]
        self.unpaid += 4 * (self.starts[v + 1] - self.starts[v])


cdef class Leveler(Ruled):
    """Lowers the sum of the squared loads by exchanging the two colors of Kempe chains."""

    cdef const uint8_t* open
    cdef int32_t* chain
    cdef int64_t* mark
    cdef int64_t stamp

    def __init__(self, graph, int k, table, start, uint64_t seed):
        """``table`` is None where there are no lists."""
        super().__init__(graph, k, seed)
        cdef int v
        self.open = NULL if table is None else <uint8_t*>self.borrow(table, np.bool_)
        self.chain, self.mark = <int32_t*>self.zeros(self.n, 4), <int64_t*>self.zeros(self.n, 8)
        self.color_array[:] = start
        for v in range(self.n):
            self.load[self.color[v]] += self.size[v]

    def run(self, double tolerance, budget):
        """Make exchanges that raise the sum by at most ``tolerance``, and return the loads."""
        self.begin(budget)
        with nogil:
            while spend(self, 30):
                self.exchange(random_below(&self.random, self.n), tolerance)
        self.end()
        return [self.load[c] for c in range(self.k)]

    cdef void exchange(self, int v, double tolerance) noexcept nogil:
        cdef int a = self.color[v], b = random_below(&self.random, self.k), count = 1, i = 0, u
        cdef int64_t moved = 0, e
        if a == b:
            return
        self.stamp += 1
        self.chain[0], self.mark[v] = v, self.stamp
        while i < count:
            v = self.chain[i]
            i += 1
            if self.open and not self.open[<int64_t>v * self.k + a + b - self.color[v]]:
                return
            moved += self.size[v] if self.color[v] == a else -self.size[v]
            for e in range(self.starts[v], self.starts[v + 1]):
                u = self.neighbors[e]
                if self.color[u] == a + b - self.color[v] and self.mark[u] != self.stamp:
                    self.chain[count], self.mark[u] = u, self.stamp
                    count += 1
            self.unpaid += 10 + self.starts[v + 1] - self.starts[v]
            if count > LONGEST_CHAIN:
                return
        if max(self.load[a] - moved, self.load[b] + moved) > self.capacity:
            return
        if 2 * <double>moved * <double>(self.load[b] - self.load[a] + moved) <= tolerance:
            self.load[a] -= moved
            self.load[b] += moved
            for i in range(count):
                self.color[self.chain[i]] = a + b - self.color[self.chain[i]]
