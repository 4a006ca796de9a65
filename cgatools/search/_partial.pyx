"""The state from which every search under rules prices its moves.

The moves ``place``, ``lift`` and ``move`` are in the .pxd, so that each search inlines them.
"""

from cgatools.native.kernel cimport address

import numpy as np

from cgatools.problem.constraints import LARGEST_TOTAL


cdef class PartialColoring(Kernel):
    """Some vertices in k colors, with each color's load. At first no vertex has a color."""

    def __init__(self, graph, int k, seed, allowed=None, sizes=None, capacities=None):
        """``allowed`` has a row of k flags for each vertex. What is None does not constrain."""
        self.attach(graph)
        self.k, self.random = k, seed
        if allowed is not None:
            self.allowed = <uint8_t*>self.borrow(allowed, np.bool_)
        sizes = np.ones(self.n, np.int64) if sizes is None else sizes
        capacities = np.full(k, LARGEST_TOTAL) if capacities is None else capacities
        self.size = <int64_t*>self.borrow(sizes, np.int64)
        self.capacity = <int64_t*>self.borrow(capacities, np.int64)
        self.load = <int64_t*>self.zeros(k, 8)
        self.color_array = np.full(self.n, UNCOLORED, np.int32)
        self.color = <int32_t*>address(self.color_array, np.int32)

    def keep_table(self, arc_weights=None):
        """Keep, and return, the weight that each vertex has toward each color.

        Call it before any vertex has a color. ``arc_weights`` follows ``graph.neighbors``.
        """
        table = np.zeros((self.n, self.k), np.int64)
        self.toward = <int64_t*>self.borrow(table, np.int64)
        if arc_weights is not None:
            self.arc_weight = <int64_t*>self.borrow(arc_weights, np.int64)
        return table

    def assign(self, colors):
        """Move each vertex to its color here, which is below k, or -1 for none."""
        cdef int v, c
        for v, c in enumerate(colors.tolist()):
            if self.color[v] == UNCOLORED:
                if c != UNCOLORED:
                    place(self, v, c)
            elif c == UNCOLORED:
                lift(self, v)
            else:
                move(self, v, c)

    def colors(self):
        return self.color_array.copy()

    def loads(self):
        return [self.load[c] for c in range(self.k)]
