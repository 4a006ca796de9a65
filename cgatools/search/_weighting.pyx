"""Two local searches that learn, as weights, where a graph is hard to color."""

from libc.math cimport sqrt
from libc.stdint cimport INT32_MAX, INT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset

from cgatools.native.bits cimport clear_bit, list_common, random_below, random_word, set_bit
from cgatools.native.kernel cimport Kernel, spend
from cgatools.native.vectors cimport vector_add_where

import numpy as np

cdef enum:
    UNIT = 4  # A weight of 1, where weights grow by fractions.
    PINNED = 5000000  # So many losses, after which a weight stays as it is.
    HEAVIEST = 1 << 30  # More than any weight that so many losses give.
    LEAST_FACTOR = 470  # With three random bytes added: a mean of 852, and a deviation of 128.


cdef class VertexWalk(Kernel):
    """Keeps a legal partial coloring.

    A step gives a random uncolored vertex the color whose holders among its neighbors weigh
    least, uncolors those, and adds 1 to their weights. Color k stands for none.

    Where it is ``tabled``, it keeps those sums for all vertices and updates them by bit rows. That
    takes the same steps, and on a dense graph it is several times as fast as adding them up anew.
    """

    cdef int k, missing, stride
    cdef int32_t* color
    cdef int32_t* uncolored
    cdef uint32_t* weight
    cdef int64_t* cost
    cdef int32_t* ties
    cdef object color_array
    cdef uint32_t* losses
    cdef const uint64_t* rows
    cdef uint64_t* members
    cdef int32_t* table  # At c * stride + v: the weight of v's neighbors with the color c.
    cdef int64_t* class_weight
    cdef readonly bint tabled
    cdef readonly int64_t distance

    def __init__(self, graph, int k, start, uint64_t seed, bint tabled):
        self.attach(graph)
        self.k, self.random, self.tabled = k, seed, tabled
        self.color_array = np.where((start >= 0) & (start < k), start, k).astype(np.int32)
        self.color = <int32_t*>self.borrow(self.color_array, np.int32)
        self.weight = <uint32_t*>self.borrow(np.ones(self.n, np.uint32), np.uint32)
        self.uncolored = <int32_t*>self.zeros(self.n, 4)
        self.cost = <int64_t*>self.zeros(k + 1, 8)
        self.ties = <int32_t*>self.zeros(k + 1, 4)
        if tabled:
            self.stride = 64 * self.words + 16  # No power of two, which would crowd the cache sets.
            self.rows = <uint64_t*>self.borrow(graph.rows, np.uint64)
            self.members = <uint64_t*>self.zeros(k * self.words, 8)
            self.table = <int32_t*>self.zeros(<int64_t>k * self.stride, 4)
            self.class_weight = <int64_t*>self.zeros(k, 8)
        cdef int v, color
        with nogil:
            for v in range(self.n - 1, -1, -1):
                color, self.color[v] = self.color[v], k
                if color == k or self.clashes_above(v, color):
                    self.uncolored[self.missing] = v
                    self.missing += 1
                else:
                    self.give(v, color)

    cdef inline bint clashes_above(self, int v, int color) noexcept nogil:
        """Return whether a neighbor with a higher number has the color."""
        cdef int64_t arc = self.starts[v + 1] - 1
        if self.tabled:
            return self.table[color * self.stride + v] > 0
        while arc >= self.starts[v] and self.neighbors[arc] > v:
            if self.color[self.neighbors[arc]] == color:
                return True
            arc -= 1
        return False

    def unsettle(self, clique):
        """From now on blur each color's cost, let weights grow faster, and pin the clique.

        After Crombez, da Fonseca, Gerard and Gonzalez-Lorenzo, "Shadoks approach to minimum
        partition into plane subgraphs".
        """
        cdef int v, color
        self.losses = <uint32_t*>self.zeros(self.n, 4)
        for v in clique:
            self.losses[v] = PINNED
        for v in range(self.n):
            color = self.color[v]
            if color < self.k:
                self.take(v)
            self.weight[v] = HEAVIEST if self.losses[v] else UNIT
            if color < self.k:
                self.give(v, color)

    def colors(self):
        return np.where(self.color_array < self.k, self.color_array, -1).astype(np.int32)

    def run(self, budget):
        """Search on. ``distance`` becomes the fewest vertices that were uncolored meanwhile."""
        self.begin(budget)
        self.distance = self.missing
        with nogil:
            while self.missing and spend(self, 30 + self.k):
                self.step()
                self.distance = min(self.distance, self.missing)
        self.end()

    cdef inline void step(self) noexcept nogil:
        cdef int at = random_below(&self.random, self.missing), v = self.uncolored[at], color, u, _i
        self.missing -= 1
        self.uncolored[at] = self.uncolored[self.missing]
        self.weigh_colors(v)
        color = self.blurred_choice() if self.losses else self.cheapest_choice()
        for _i in range(self.list_holders(v, color, self.uncolored + self.missing)):
            u = self.uncolored[self.missing]
            self.missing += 1
            self.take(u)
            if not self.losses:
                self.weight[u] += self.weight[u] < HEAVIEST
            elif self.losses[u] < PINNED:
                self.losses[u] += 1
                self.weight[u] = <int>(UNIT * (1 + self.losses[u] * sqrt(sqrt(self.losses[u]))))
        self.give(v, color)

    cdef inline void weigh_colors(self, int v) noexcept nogil:
        cdef const int32_t* neighbors = self.neighbors + self.starts[v]
        cdef int degree = self.starts[v + 1] - self.starts[v], stride = self.stride, i
        cdef const int32_t* colors = self.color
        cdef const uint32_t* weight = self.weight
        cdef int64_t* cost = self.cost
        if self.tabled:
            for i in range(self.k):
                cost[i] = self.table[i * stride + v]
            self.unpaid += self.k
        else:
            memset(cost, 0, 8 * (self.k + 1))
            for i in range(degree):
                cost[colors[neighbors[i]]] += weight[neighbors[i]]
            self.unpaid += degree

    cdef inline int list_holders(self, int v, int color, int32_t* out) noexcept nogil:
        """List the neighbors of v that have the color, and return how many there are."""
        cdef const int32_t* neighbor = self.neighbors + self.starts[v]
        cdef int64_t left = self.cost[color]
        cdef int count = 0, words = self.words
        if self.tabled:
            return list_common(self.rows + v * words, self.members + color * words, words, out)
        while left:
            if self.color[neighbor[0]] == color:
                left -= self.weight[neighbor[0]]
                out[count] = neighbor[0]
                count += 1
            neighbor += 1
        return count

    cdef inline void give(self, int v, int color) noexcept nogil:
        self.color[v] = color
        if self.tabled and self.class_weight[color] + self.weight[v] > INT32_MAX:
            self.tabled = False  # Its entries could overflow.
        if self.tabled:
            set_bit(self.members + color * self.words, v)
            self.add_to_table(v, color, self.weight[v])

    cdef inline void take(self, int v) noexcept nogil:
        if self.tabled:
            clear_bit(self.members + self.color[v] * self.words, v)
            self.add_to_table(v, self.color[v], -<int>self.weight[v])
        self.color[v] = self.k

    cdef inline void add_to_table(self, int v, int color, int amount) noexcept nogil:
        cdef int32_t* sums = self.table + color * self.stride
        self.class_weight[color] += amount
        vector_add_where(self.level, sums, self.rows + v * self.words, self.words, amount)
        self.unpaid += 15 + 4 * self.words

    cdef inline int cheapest_choice(self) noexcept nogil:
        cdef int color, count = 0
        cdef int64_t least = INT64_MAX
        for color in range(self.k):
            least = min(least, self.cost[color])
        for color in range(self.k):
            self.ties[count] = color
            count += self.cost[color] == least
        return self.ties[random_below(&self.random, count)]

    cdef inline int blurred_choice(self) noexcept nogil:
        """Return the cheapest color, once each cost is scaled by about 1 +- 0.15."""
        cdef int color, best = 0, start = random_below(&self.random, self.k), i
        cdef int64_t least = INT64_MAX, blurred
        cdef uint64_t draw
        for i in range(self.k):
            color = i + start - (self.k if i + start >= self.k else 0)
            if self.cost[color] * LEAST_FACTOR < least:
                draw = random_word(&self.random)
                blurred = self.cost[color] * (
                    LEAST_FACTOR + (draw & 255) + (draw >> 8 & 255) + (draw >> 16 & 255)
                )
                if blurred < least:
                    least, best = blurred, color
        return best


cdef class EdgeWalk(Kernel):
    """Keeps every vertex colored.

    A step takes a random clashing edge, recolors the end that lowers the weight of clashes most,
    and adds 1 to each edge that this makes clash.
    """

    cdef int k
    cdef int32_t* color
    cdef uint32_t* weight  # For each arc.
    cdef uint32_t* cost  # At v * k + c: the weight of the edges from v to color c.
    cdef uint8_t* listed
    cdef int32_t* suspects  # Tail and arc of each edge that clashes, and of some that did.
    cdef int32_t* ties
    cdef int suspect_count
    cdef int64_t conflicts
    cdef object color_array
    cdef readonly int64_t distance

    def __init__(self, graph, int k, start, uint64_t seed):
        """``start`` gives every vertex a color below k, and k is at least 2."""
        self.attach(graph)
        self.k, self.random = k, seed
        self.color_array = start.copy()
        self.color = <int32_t*>self.borrow(self.color_array, np.int32)
        self.weight = <uint32_t*>self.borrow(np.ones(2 * graph.m, np.uint32), np.uint32)
        self.cost = <uint32_t*>self.zeros(<int64_t>self.n * k, 4)
        self.listed = <uint8_t*>self.zeros(2 * graph.m, 1)
        self.suspects = <int32_t*>self.zeros(2 * graph.m, 4)
        self.ties = <int32_t*>self.zeros(2 * k + 1, 4)
        cdef int u, v, arc
        for v in range(self.n):
            for arc in range(self.starts[v], self.starts[v + 1]):
                u = self.neighbors[arc]
                self.cost[v * k + self.color[u]] += 1
                if v < u and self.color[u] == self.color[v]:
                    self.add_conflict(v, arc)

    def colors(self):
        return self.color_array.copy()

    def run(self, budget):
        """Search on. ``distance`` becomes the fewest conflicts that there were meanwhile."""
        self.begin(budget)
        self.distance = self.conflicts
        with nogil:
            while self.conflicts and spend(self, 60 + 2 * self.k):
                self.step()
                self.distance = min(self.distance, self.conflicts)
        self.end()

    cdef inline void add_conflict(self, int tail, int arc) noexcept nogil:
        self.conflicts += 1
        if not self.listed[arc]:
            self.listed[arc] = True
            self.suspects[2 * self.suspect_count] = tail
            self.suspects[2 * self.suspect_count + 1] = arc
            self.suspect_count += 1

    cdef inline void step(self) noexcept nogil:
        cdef int at, arc, side, color, count = 0, k = self.k
        cdef int ends[2]
        cdef int64_t least = INT64_MAX, change
        cdef uint32_t* cost
        while True:
            at = 2 * random_below(&self.random, self.suspect_count)
            arc = self.suspects[at + 1]
            ends[0], ends[1] = self.suspects[at], self.neighbors[arc]
            if self.color[ends[0]] == self.color[ends[1]]:
                break
            self.listed[arc] = False
            self.suspect_count -= 1
            self.suspects[at] = self.suspects[2 * self.suspect_count]
            self.suspects[at + 1] = self.suspects[2 * self.suspect_count + 1]
        cdef int old = self.color[ends[0]]
        for side in range(2):
            cost = self.cost + ends[side] * k
            for color in range(k):
                change = <int64_t>cost[color] - cost[old]
                if change <= least and color != old:
                    if change < least:
                        least, count = change, 0
                    self.ties[count] = 2 * color + side
                    count += 1
        at = self.ties[random_below(&self.random, count)]
        self.recolor(ends[at & 1], old, at >> 1)

    cdef inline void recolor(self, int v, int old, int new) noexcept nogil:
        cdef int arc, back, u, k = self.k, mended = 0
        cdef uint32_t* cost = self.cost
        cdef uint32_t weight
        cdef const int32_t* neighbors = self.neighbors
        cdef int32_t* colors = self.color
        for arc in range(self.starts[v], self.starts[v + 1]):
            u, weight = neighbors[arc], self.weight[arc]
            cost[u * k + old] -= weight
            mended += colors[u] == old
            if colors[u] == new:
                weight += 1
                back = self.arc_to(u, v)
                self.weight[arc] = self.weight[back] = weight
                cost[v * k + new] += 1
                self.add_conflict(min(u, v), min(arc, back))
            cost[u * k + new] += weight
        colors[v] = new
        self.conflicts -= mended
        self.unpaid += 3 * (self.starts[v + 1] - self.starts[v]) // 2

    cdef inline int arc_to(self, int u, int v) noexcept nogil:
        cdef int at = self.starts[u], count = self.starts[u + 1] - at
        while count > 1:
            at += count // 2 if self.neighbors[at + count // 2] <= v else 0
            count -= count // 2
        return at
