"""Removal of low-degree and dominated vertices."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from cgatools.native.bits cimport clear_bit, count_common, lowest_bit
from cgatools.native.kernel cimport Kernel, spend

import numpy as np

cdef enum:
    SAMPLE = 16  # Of a vertex's neighbors. Few other vertices are adjacent to so many of them.


cdef class Reducer(Kernel):
    cdef int32_t* degree  # Among the vertices that remain; -1 once removed.
    cdef int32_t* removed
    cdef int count, done, k
    cdef const uint64_t* rows
    cdef uint64_t* remaining
    cdef uint64_t* candidates

    def __init__(self, graph):
        self.attach(graph)
        self.remaining = <uint64_t*>self.borrow(~np.zeros(self.words, np.uint64), np.uint64)
        self.candidates = <uint64_t*>self.zeros(self.words, 8)
        if graph.suits_rows:  # On a dense graph, bit rows compare neighborhoods sooner.
            self.rows = <uint64_t*>self.borrow(graph.rows, np.uint64)
        self.degree = <int32_t*>self.borrow(graph.degrees.copy(), np.int32)

    def run(self, int k, budget):
        """Return the vertices that can go, in order: those with under k neighbors, or dominated."""
        cdef int v, before = -1
        removed = np.empty(self.n, np.int32)
        self.removed, self.k = <int32_t*>self.borrow(removed, np.int32), k
        self.begin(budget)
        with nogil:
            for v in range(self.n):
                if 0 <= self.degree[v] < k:
                    self.remove(v)
            while self.count > before:
                before = self.count
                for v in range(self.n):
                    if self.degree[v] > 0 and spend(self, 10) and self.is_dominated(v):
                        self.remove(v)
        self.end()
        return removed[: self.count]

    cdef void remove(self, int v) noexcept nogil:
        """Remove v, and every vertex that this leaves with under k neighbors."""
        cdef int64_t arc
        cdef int u
        self.degree[v], self.removed[self.count] = -1, v
        self.count += 1
        while self.done < self.count:
            v = self.removed[self.done]
            self.done += 1
            clear_bit(self.remaining, v)
            self.unpaid += 2 * (self.starts[v + 1] - self.starts[v])
            for arc in range(self.starts[v], self.starts[v + 1]):
                u = self.neighbors[arc]
                if self.degree[u] > 0:
                    self.degree[u] -= 1
                    if self.degree[u] < self.k:
                        self.degree[u], self.removed[self.count] = -1, u
                        self.count += 1

    cdef bint is_dominated(self, int v) noexcept nogil:
        """Return whether another vertex is adjacent to every neighbor of v."""
        cdef int64_t arc
        cdef int u, rarest = -1
        if self.rows:
            return self.is_dominated_by_rows(v)
        for arc in range(self.starts[v], self.starts[v + 1]):
            u = self.neighbors[arc]
            if self.degree[u] >= 0 and (rarest < 0 or self.degree[u] < self.degree[rarest]):
                rarest = u
        self.unpaid += self.degree[v] + self.degree[rarest]
        for arc in range(self.starts[rarest], self.starts[rarest + 1]):
            u = self.neighbors[arc]
            if u != v and self.degree[u] >= self.degree[v] and self.covers(u, v):
                return True
        return False

    cdef bint is_dominated_by_rows(self, int v) noexcept nogil:
        cdef int words = self.words, w, x, u
        cdef const uint64_t* row = self.rows + v * words
        cdef uint64_t* candidates = self.candidates
        cdef int64_t arc = self.starts[v], step = 1 + (self.starts[v + 1] - arc) // SAMPLE
        for w in range(words):
            candidates[w] = self.remaining[w] & ~row[w]
        clear_bit(candidates, v)
        while arc < self.starts[v + 1]:
            u = self.neighbors[arc]
            arc += step
            for w in range(words if self.degree[u] >= 0 else 0):
                candidates[w] &= self.rows[u * words + w]
        self.unpaid += SAMPLE * (10 + words) + 20 * count_common(candidates, candidates, words)
        for w in range(words):
            while candidates[w]:
                u, x = 64 * w + lowest_bit(candidates[w]), 0
                candidates[w] &= candidates[w] - 1
                if u >= self.n or self.degree[u] < self.degree[v]:
                    continue
                while x < words and not row[x] & self.remaining[x] & ~self.rows[u * words + x]:
                    x += 1
                if x == words:
                    return True
        return False

    cdef bint covers(self, int u, int v) noexcept nogil:
        cdef int64_t arc, at = self.starts[u], end = self.starts[u + 1], step
        cdef int wanted
        for arc in range(self.starts[v], self.starts[v + 1]):
            wanted = self.neighbors[arc]
            if self.degree[wanted] < 0:
                continue
            self.unpaid += 8
            while at < end and self.neighbors[at] < wanted:
                step = 1  # Gallop: u may have far more neighbors than v.
                while at + 2 * step < end and self.neighbors[at + 2 * step] <= wanted:
                    step *= 2
                at += step
            if at >= end or self.neighbors[at] != wanted:
                return False
        return True
