"""The assignment, adapted from Leighton's Recursive Largest First.

For cluster i, U_i holds the unplaced vertices with a neighbor in it and V_i the rest. Each step
places the vertex of some V_i that has most neighbors in U_i.

Placing a vertex in one cluster can only lower the scores in the others. So old scores serve as
upper bounds, and one is recomputed only when it could still be the best.
"""

from libc.stdint cimport int8_t, int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from cgatools.native.bits cimport (
    clear_bit, count_common, has_bit, list_common, lowest_bit, random_below, set_bit
)
from cgatools.native.kernel cimport Kernel, address

import numpy as np

cdef enum:
    FREE = 0
    SEED = 1
    BETWEEN_LOOKS = 20000000  # Work. On thousands of vertices one assignment takes seconds.


cdef class Assigner(Kernel):
    """Turns schemata with k seeds into clusters, numbered in the order of their seeds."""

    cdef int k
    cdef const uint64_t* rows
    cdef uint64_t* unplaced
    cdef uint64_t* touched  # For each cluster, the vertices with a neighbor in it.
    cdef uint64_t* blocked
    cdef int32_t* scores
    cdef int32_t* top_score  # -1 once V_i is empty.
    cdef int32_t* top_vertex  # -1 while top_score is only an upper bound.
    cdef int32_t* counts
    cdef int32_t* order
    cdef int placed

    def __init__(self, graph, int k, uint64_t seed):
        self.attach(graph)
        self.k, self.random = k, seed
        self.rows = <uint64_t*>self.borrow(graph.rows, np.uint64)
        self.unplaced = <uint64_t*>self.zeros(self.words, 8)
        self.blocked = <uint64_t*>self.zeros(self.words, 8)
        self.touched = <uint64_t*>self.zeros(k * self.words, 8)
        self.scores = <int32_t*>self.zeros(k * self.n, 4)
        self.top_score = <int32_t*>self.zeros(k, 4)
        self.top_vertex = <int32_t*>self.zeros(k, 4)
        self.counts = <int32_t*>self.zeros(k, 4)
        self.order = <int32_t*>self.zeros(2 * self.n, 4)

    def assign(self, schema, budget):
        """Return each vertex's cluster (-1 if left out) and the number of edges inside clusters.

        If the budget halts during a long assignment, the vertices that are left go in greedily.
        """
        cdef int8_t* symbols = <int8_t*>address(schema, np.int8, self.n)
        if np.count_nonzero(schema == SEED) != self.k:
            raise ValueError(f"a schema needs exactly {self.k} seeds")
        result = np.empty(self.n, np.int32)
        cdef int32_t* clusters = <int32_t*>address(result, np.int32)
        cdef int64_t conflicts
        self.unpaid, self.budget = 5000, budget
        with nogil:
            self.plant(symbols, clusters)
            self.grow(clusters)
            conflicts = self.place_leftovers(clusters)
        budget.spend(self.unpaid)
        return result, conflicts

    def placement_order(self):
        """Return the vertices that the last assignment placed without conflict, in order."""
        return [self.order[i] for i in range(self.placed)]

    def busiest(self, schema, clusters_array):
        """Return, for each cluster, the vertex other than its seed with most neighbors in it.

        Ties are random. A cluster that holds only its seed gives -1.
        """
        cdef int8_t* symbols = <int8_t*>address(schema, np.int8, self.n)
        cdef int32_t* clusters = <int32_t*>address(clusters_array, np.int32, self.n)
        cdef int i, v, degree
        cdef int64_t arc
        for i in range(self.k):
            self.top_score[i] = self.top_vertex[i] = -1
        for v in range(self.n):
            if symbols[v] != FREE:
                continue
            i, degree = clusters[v], 0
            for arc in range(self.starts[v], self.starts[v + 1]):
                degree += clusters[self.neighbors[arc]] == i
            if degree > self.top_score[i]:
                self.top_score[i], self.counts[i] = degree, 0
            if degree == self.top_score[i]:
                self.counts[i] += 1
                if random_below(&self.random, self.counts[i]) == 0:
                    self.top_vertex[i] = v
        return [self.top_vertex[i] for i in range(self.k)]

    cdef void plant(self, const int8_t* symbols, int32_t* clusters) noexcept nogil:
        cdef int i = 0, v, words = self.words
        memset(self.unplaced, 0, 8 * words)
        self.placed = 0
        for v in range(self.n):
            clusters[v] = -1
            if symbols[v] == FREE:
                set_bit(self.unplaced, v)
            elif symbols[v] == SEED:
                clusters[v] = i
                memcpy(self.touched + i * words, self.rows + v * words, 8 * words)
                i += 1
        for i in range(self.k):
            self.rescore(i, True)

    cdef void rescore(self, int i, bint grown) noexcept nogil:
        """Find the best vertex for cluster i. Old scores are bounds unless the cluster grew."""
        cdef int words = self.words, w, v, best = -1, best_score = -1, counted = 0
        cdef uint64_t* touched = self.touched + i * words
        cdef int32_t* scores = self.scores + i * self.n
        cdef uint64_t rest
        for w in range(words):
            self.blocked[w] = self.unplaced[w] & touched[w]
        for w in range(words):
            rest = self.unplaced[w] & ~touched[w]
            while rest:
                v = 64 * w + lowest_bit(rest)
                rest &= rest - 1
                if grown or scores[v] > best_score:
                    scores[v] = count_common(self.rows + v * words, self.blocked, words)
                    counted += 1
                    if scores[v] > best_score:
                        best, best_score = v, scores[v]
        self.top_vertex[i], self.top_score[i] = best, best_score
        self.unpaid += 20 + self.k // 2 + 4 * words + counted * (4 + words // 2)

    cdef int grow(self, int32_t* clusters) except -1 nogil:
        cdef int words = self.words, i, j, v, w, top
        cdef const uint64_t* row
        cdef int64_t next_look = BETWEEN_LOOKS
        while True:
            if self.unpaid > next_look:
                next_look = self.unpaid + BETWEEN_LOOKS
                with gil:
                    if self.budget.halted:
                        return 0
            i = 0
            for j in range(1, self.k):
                if self.top_score[j] > self.top_score[i]:
                    i = j
            if self.top_score[i] < 0:
                return 0
            v = self.top_vertex[i]
            if v < 0:
                self.rescore(i, False)
                continue
            row = self.rows + v * words
            clusters[v], self.order[self.placed] = i, v
            self.placed += 1
            clear_bit(self.unplaced, v)
            for j in range(self.k):
                top = self.top_vertex[j]
                if top == v or (
                    top >= 0 and has_bit(row, top) and has_bit(self.touched + j * words, v)
                ):
                    self.top_vertex[j] = -1
            for w in range(words):
                self.touched[i * words + w] |= row[w]
            self.rescore(i, True)

    cdef int64_t place_leftovers(self, int32_t* clusters) noexcept nogil:
        cdef int32_t* leftovers = self.order + self.n
        cdef int position, v, i, best
        cdef int64_t arc, conflicts = 0
        for position in range(list_common(self.unplaced, self.unplaced, self.words, leftovers)):
            v, best = leftovers[position], 0
            memset(self.counts, 0, 4 * self.k)
            for arc in range(self.starts[v], self.starts[v + 1]):
                if clusters[self.neighbors[arc]] >= 0:
                    self.counts[clusters[self.neighbors[arc]]] += 1
            for i in range(1, self.k):
                if self.counts[i] < self.counts[best]:
                    best = i
            clusters[v] = best
            conflicts += self.counts[best]
            self.unpaid += self.starts[v + 1] - self.starts[v] + self.k
        return conflicts
