"""Removal of low-degree and dominated vertices."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from cgatools.native.bits cimport clear_bit
from cgatools.native.kernel cimport Kernel, spend

import numpy as np


cdef class Reducer(Kernel):
    cdef int32_t* degree  # Among the vertices that remain; -1 once removed.
    cdef int32_t* removed
    cdef int count, done, k
    cdef const uint64_t* rows
    cdef uint64_t* remaining

    def __init__(self, graph, bint by_rows):
        """``by_rows`` compares neighborhoods as bit rows, which is quicker on a dense graph."""
        self.attach(graph)
        self.remaining = <uint64_t*>self.borrow(~np.zeros(self.words, np.uint64), np.uint64)
        if by_rows:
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

    cdef bint covers(self, int u, int v) noexcept nogil:
        cdef int64_t arc, at = self.starts[u], end = self.starts[u + 1], step
        cdef int wanted, w
        if self.rows:
            for w in range(self.words):
                self.unpaid += 2
                if (
                    self.rows[v * self.words + w] & self.remaining[w]
                    & ~self.rows[u * self.words + w]
                ):
                    return False
            return True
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
