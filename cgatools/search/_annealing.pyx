"""Simulated annealing under lists, capacities and gaps, and its moves of single vertices."""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcpy

from cgatools.native.bits cimport random_below
from cgatools.native.kernel cimport address, spend
from cgatools.native.vectors cimport vector_add_to_rows, vector_list_at_most
from cgatools.search._partial cimport (
    UNCOLORED, lift, may_take, move, place, room, weights_toward
)

import numpy as np

cdef enum:
    COPIED_PER_STEP = 256  # Vertices. The best coloring is copied no oftener than this pays for.

QUANTILES = -np.log((np.arange(DRAWS) + 0.5) / DRAWS).round(4).astype(np.float32)


cdef class Annealing(PartialColoring):
    """Takes steps at a temperature, and keeps the best coloring. Costs count from the start's."""

    def __init__(self, graph, int k, seed, allowed, sizes, capacities):
        super().__init__(graph, k, seed, allowed, sizes, capacities)
        self.draws = <float*>self.borrow(QUANTILES, np.float32)
        self.has_capacity = capacities.min() < sizes.sum()

    def keep_gaps(self, positions, starts, heads, gaps, weights):
        """Take the arcs whose gap is above 1, in order of their tails. Call it before ``start``."""
        self.position = <int64_t*>self.borrow(positions, np.int64)
        self.gap_starts = <int64_t*>self.borrow(starts, np.int64)
        self.gap_heads = <int64_t*>self.borrow(heads, np.int64)
        self.gaps = <int64_t*>self.borrow(gaps, np.int64)
        self.gap_weights = <int64_t*>self.borrow(weights.copy(), np.int64)

    def start(self, colors):
        """Begin at this coloring, which keeps the constraints. Call it once."""
        self.assign(colors)
        self.best_array = self.colors()
        self.best_color = <int32_t*>address(self.best_array, np.int32)

    def run(self, double temperature, budget):
        cdef int64_t steps = 0
        self.temperature = temperature
        self.begin(budget)
        with nogil:
            while spend(self, 10):
                self.step()
                steps += 1
                if self.cost < self.least and steps * COPIED_PER_STEP >= self.n:
                    self.keep_if_best()
                    steps = 0
            self.keep_if_best()
        self.end()

    def best(self):
        return self.best_array.copy()

    cdef void step(self) noexcept nogil:
        pass

    cdef void keep_if_best(self) noexcept nogil:
        if self.cost < self.least:
            self.least = self.cost
            memcpy(self.best_color, self.color, 4 * <size_t>self.n)


cdef inline int first_near(Annealing self, int64_t arc, int own) noexcept nogil:
    """Return the lowest color that lies less than the arc's gap from this one."""
    cdef int c = own
    while c and self.position[own] - self.position[c - 1] < self.gaps[arc]:
        c -= 1
    return c


cdef class SingleMoves(Annealing):
    """For a cost that is a vertex's weight toward its color, which the table holds."""

    cdef int32_t* choices

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.choices = <int32_t*>self.zeros(self.k + 1, 4)

    def start(self, colors):
        super().start(colors)
        for v in range(self.n):
            self.charge_near(v, 1)

    cdef inline void recolor(self, int v, int c) noexcept nogil:
        """Move a vertex, which may be or become uncolored."""
        self.charge_near(v, -1)
        if c == UNCOLORED:
            lift(self, v)
        elif self.color[v] == UNCOLORED:
            place(self, v, c)
        else:
            move(self, v, c)
        self.charge_near(v, 1)

    cdef inline void charge_near(self, int v, int sign) noexcept nogil:
        """Count v in its neighbors' rows, at the other colors that lie too near its own."""
        cdef int own = self.color[v], c, first
        cdef int64_t arc, weight
        cdef int64_t* row
        if not self.gap_starts or own == UNCOLORED:
            return
        for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
            row, weight = weights_toward(self, self.gap_heads[arc]), sign * self.gap_weights[arc]
            c = first = first_near(self, arc, own)
            while c < self.k and self.position[c] - self.position[own] < self.gaps[arc]:
                row[c] += weight
                c += 1
            row[own] -= weight
            self.unpaid += 6 + 2 * (c - first)

    cdef inline int draw_color(self, int v, int64_t present) noexcept nogil:
        """Return any color that costs v at most a threshold more than at present, or its own.

        This is Neal's "Slice sampling", and tries all the colors for one random threshold.
        """
        cdef const int64_t* toward = weights_toward(self, v)
        cdef int64_t most = present + <int64_t>threshold(self)
        cdef int32_t* choices = self.choices
        cdef int count = 0, c
        for c in range(self.k):
            choices[count] = c
            count += toward[c] <= most
        self.unpaid += 4 + self.k // 2
        c = choices[random_below(&self.random, count)] if count else UNCOLORED
        return c if count and may_take(self, v, c) else self.color[v]


cdef class Clashing(SingleMoves):
    """Lowers the weight of the edges inside classes. Where a color is full, two vertices swap."""

    def __init__(self, *arguments, weights):
        super().__init__(*arguments)
        self.keep_table(weights)

    cdef void step(self) noexcept nogil:
        cdef int v = random_below(&self.random, self.n), old = self.color[v]
        cdef const int64_t* toward = weights_toward(self, v)
        cdef int new = self.draw_color(v, toward[old])
        if new != old and self.size[v] <= room(self, new):
            self.cost += toward[new] - toward[old]
            self.recolor(v, new)
        elif self.has_capacity:
            self.swap(v, random_below(&self.random, self.n))

    cdef inline void swap(self, int v, int u) noexcept nogil:
        cdef int a = self.color[v], b = self.color[u]
        cdef int64_t moved = self.size[v] - self.size[u], change, arc
        self.unpaid += 15
        if a == b or moved > room(self, b) or -moved > room(self, a):
            return
        if not may_take(self, v, b) or not may_take(self, u, a):
            return
        change = weights_toward(self, v)[b] - weights_toward(self, v)[a]
        change += weights_toward(self, u)[a] - weights_toward(self, u)[b]
        change -= 2 * self.weight_between(v, u)
        if self.gap_starts:
            for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
                if self.gap_heads[arc] == u and too_near(self, arc, a, b):
                    change += 2 * self.gap_weights[arc]
            self.unpaid += self.gap_starts[v + 1] - self.gap_starts[v]
        if change <= threshold(self):
            self.cost += change
            self.recolor(v, b)
            self.recolor(u, a)

    cdef inline int64_t weight_between(self, int v, int u) noexcept nogil:
        cdef int64_t low = self.starts[v], high = self.starts[v + 1], middle
        self.unpaid += 30
        while low < high:
            middle = (low + high) // 2
            if self.neighbors[middle] == u:
                return self.arc_weight[middle]
            if self.neighbors[middle] < u:
                low = middle + 1
            else:
                high = middle
        return 0


cdef class Dropping(SingleMoves):
    """Lowers the size that is uncolored. A vertex takes a color, and drops those in its way."""

    cdef const uint8_t* required
    cdef int32_t* evicted

    def __init__(self, *arguments, required):
        super().__init__(*arguments)
        self.required = <uint8_t*>self.borrow(required, np.bool_)
        self.evicted = <int32_t*>self.zeros(self.n, 4)
        self.vertex_weight = <int64_t*>self.size
        self.keep_table()

    cdef void step(self) noexcept nogil:
        cdef int v = random_below(&self.random, self.n), old = self.color[v]
        cdef int new = self.draw_color(v, self.size[v] if old == UNCOLORED else 0)
        if new != old:
            self.enter(v, new)
        elif self.has_capacity and old != UNCOLORED and not self.required[v]:
            if self.size[v] <= threshold(self):
                self.cost += self.size[v]
                self.recolor(v, UNCOLORED)

    cdef inline void enter(self, int v, int c) noexcept nogil:
        cdef int64_t lost = weights_toward(self, v)[c], arc
        cdef int64_t gained = self.size[v] if self.color[v] == UNCOLORED else 0
        cdef int64_t space = room(self, c) + lost
        cdef int count = 0, u = -1, i
        if self.gap_starts:
            for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
                if too_near(self, arc, c, self.color[self.gap_heads[arc]]):
                    self.evicted[count] = self.gap_heads[arc]
                    space -= self.size[self.evicted[count]]
                    count += 1
            self.unpaid += 2 * (self.gap_starts[v + 1] - self.gap_starts[v])
        if self.size[v] > space:
            u = self.any_member(c)
            if u < 0 or self.size[v] > space + self.size[u]:
                return
            lost += self.size[u]
            if lost - gained > threshold(self):
                return
            self.evicted[count] = u
            count += 1
        for arc in range(self.starts[v], self.starts[v + 1]):
            if self.color[self.neighbors[arc]] == c:
                if self.neighbors[arc] == u:
                    return
                self.evicted[count] = self.neighbors[arc]
                count += 1
        self.unpaid += 20 + (self.starts[v + 1] - self.starts[v]) // 2
        for i in range(count):
            if self.required[self.evicted[i]]:
                return
        for i in range(count):
            self.recolor(self.evicted[i], UNCOLORED)
        self.recolor(v, c)
        self.cost += lost - gained

    cdef inline int any_member(self, int c) noexcept nogil:
        """Return a random vertex of this color, or -1 if a few tries meet none."""
        cdef int u
        for _ in range(self.k):
            u = random_below(&self.random, self.n)
            self.unpaid += 2
            if self.color[u] == c:
                return u
        return -1


cdef class Loosening(Annealing):
    """Lowers the proximity by single moves that may clash, at a fine for each edge.

    Large exams, which Kempe chains tie to much of their class, then move as easily as small ones.
    The fines change, so it keeps no cost and no best coloring: read the last one.
    """

    cdef int32_t* prices  # At v * stride + c: what v would pay in color c.
    cdef const int32_t* penalties  # At a * stride + b.
    cdef const int32_t* weights
    cdef int32_t* fines
    cdef int32_t* choices
    cdef int32_t* change
    cdef int stride, turn

    def __init__(self, *arguments, weights, penalties, int fine):
        """No price may pass 2^29 without the fines. ``penalties`` has a row for each color."""
        super().__init__(*arguments)
        self.stride = (self.k + 7) // 8 * 8
        padded = np.pad(penalties, ((0, 0), (0, self.stride - self.k))).astype(np.int32)
        self.penalties = <int32_t*>self.borrow(padded, np.int32)
        self.weights = <int32_t*>self.borrow(weights.astype(np.int32), np.int32)
        self.fines = <int32_t*>self.borrow(np.full(len(weights), fine, np.int32), np.int32)
        self.prices = <int32_t*>self.zeros(<int64_t>self.n * self.stride, 4)
        self.choices = <int32_t*>self.zeros(self.stride + 1, 4)
        self.change = <int32_t*>self.zeros(self.stride, 4)

    def start(self, colors):
        super().start(colors)
        for v in range(self.n):
            self.charge_neighbors(v, self.penalties + self.color[v] * self.stride, 0, 0)
            self.fine_gaps(v, 1)

    def raise_fines(self, int step, double growth, int most):
        """Make each edge that clashes dearer."""
        cdef int v, more
        cdef int64_t arc
        for v in range(self.n):
            for arc in range(self.starts[v], self.starts[v + 1]):
                if self.color[self.neighbors[arc]] == self.color[v]:
                    more = min(step + <int>(growth * self.fines[arc]), most - self.fines[arc])
                    self.fines[arc] += more
                    self.prices[<int64_t>v * self.stride + self.color[v]] += more
            if not self.gap_starts:
                continue
            for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
                if too_near(self, arc, self.color[v], self.color[self.gap_heads[arc]]):
                    more = min(
                        step + <int>(growth * self.gap_weights[arc]), most - self.gap_weights[arc]
                    )
                    self.gap_weights[arc] += more
                    self.fine_near(arc, self.color[v], more)

    cdef void step(self) noexcept nogil:
        cdef int v = self.turn, old = self.color[v], new, count, c
        cdef const int32_t* prices = self.prices + <int64_t>v * self.stride
        cdef int32_t most = prices[old] + <int32_t>min(threshold(self), 1e8)
        self.turn = v + 1 if v + 1 < self.n else 0
        count = vector_list_at_most(self.level, prices, self.k, most, self.choices)
        new = self.choices[random_below(&self.random, count)]
        self.unpaid += self.k // 8
        if new == old or not may_take(self, v, new) or self.size[v] > room(self, new):
            return
        for c in range(self.stride):
            self.change[c] = (
                self.penalties[new * self.stride + c] - self.penalties[old * self.stride + c]
            )
        self.fine_gaps(v, -1)
        move(self, v, new)
        self.fine_gaps(v, 1)
        self.charge_neighbors(v, self.change, old, 1)

    cdef inline void fine_gaps(self, int v, int sign) noexcept nogil:
        cdef int64_t arc
        if self.gap_starts:
            for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
                self.fine_near(arc, self.color[v], sign * self.gap_weights[arc])

    cdef inline void fine_near(self, int64_t arc, int own, int fine) noexcept nogil:
        """Fine the arc's head in the other colors that lie too near its tail's own."""
        cdef int32_t* prices = self.prices + self.gap_heads[arc] * self.stride
        cdef int first = first_near(self, arc, own), c = first
        while c < self.k and self.position[c] - self.position[own] < self.gaps[arc]:
            prices[c] += fine
            c += 1
        prices[own] -= fine
        self.unpaid += 6 + 2 * (c - first)

    cdef inline void charge_neighbors(
        self, int v, const int32_t* change, int old, int refund
    ) noexcept nogil:
        """Add the change, by weight, to their prices. Move the fines to v's color."""
        cdef int64_t first = self.starts[v], arc
        cdef int degree = self.starts[v + 1] - first, new = self.color[v]
        cdef int32_t* prices
        vector_add_to_rows(
            self.level, self.prices, self.stride, self.neighbors + first, self.weights + first,
            degree, change
        )
        for arc in range(first, first + degree):
            prices = self.prices + <int64_t>self.neighbors[arc] * self.stride
            prices[old] -= refund * self.fines[arc]
            prices[new] += self.fines[arc]
        self.unpaid += 20 + degree * (2 + self.stride // 16)
