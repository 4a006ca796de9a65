"""Colorings under gaps and demands: their state, and first fit."""

from libc.stdint cimport int32_t, int64_t

from cgatools.search._rooms cimport Rooms, first_with_room, rooms_of, take_room

import numpy as np

from cgatools.arrays import split


cdef class Spacing(Kernel):
    """A vertex has a copy for each color that it takes, and at first none is placed.

    The first k colors are ranked by position, so that those too close to one form a range.
    """

    def __init__(self, constraints, int k):
        self.attach(constraints.graph)
        self.k = k
        self.color_of_rank = self.rank_of_color = np.arange(k)
        if constraints.positions is not None and "gaps" in constraints.kinds:
            self.color_of_rank = constraints.positions[:k].argsort(kind="stable")
            self.rank_of_color = self.color_of_rank.argsort()
            positions = constraints.positions[self.color_of_rank]
            self.position = <int64_t*>self.borrow(positions, np.int64)
        self.gap = <int64_t*>self.borrow(constraints.arc_gaps, np.int64)
        self.own_gap = <int64_t*>self.borrow(constraints.own_gaps, np.int64)
        self.size = <int64_t*>self.borrow(constraints.sizes, np.int64)
        self.room = <int64_t*>self.borrow(constraints.capacities_of(self.color_of_rank), np.int64)
        self.copies = <int64_t*>self.borrow(np.append(0, constraints.demands.cumsum()), np.int64)
        self.owners = np.arange(self.n, dtype=np.int32).repeat(constraints.demands)
        self.ranks = np.full(len(self.owners), UNPLACED, np.int32)
        self.rank = <int32_t*>self.borrow(self.ranks, np.int32)

    def classes(self):
        """Return the class of each color, up to the last in use."""
        placed = self.ranks != UNPLACED
        colors = self.color_of_rank[self.ranks[placed]]
        members = self.owners[placed][colors.argsort(kind="stable")]
        return split(members, np.append(0, np.bincount(colors).cumsum()))


cdef class SpacedFit(Spacing):
    """Keeps no table, since k may be a million."""

    cdef int32_t* closed_until  # For each rank, the end of the longest closed range from it.
    cdef int32_t* closed_from  # The ranks at which one begins.
    cdef int num_closed, longest_closed
    cdef int32_t* placed  # How many of each vertex's copies are.
    cdef Rooms rooms
    cdef dict forbidden

    def __init__(self, constraints, int k):
        super().__init__(constraints, k)
        self.closed_until = <int32_t*>self.zeros(k, 4)
        self.closed_from = <int32_t*>self.zeros(k + 1, 4)
        self.placed = <int32_t*>self.zeros(self.n, 4)
        self.rooms = rooms_of(self, self.room, k)
        self.forbidden = constraints.forbidden

    def fill(self, int v, colors=None):
        """Give v the lowest that fit of these colors, or of all. Return how many it has then."""
        cdef int64_t copy = self.copies[v] + self.placed[v]
        cdef int rank, scanned = 0, open_from = 0, i = 0
        if copy == self.copies[v + 1]:
            return self.placed[v]
        self.close_for(v)
        listed = None if colors is None else [*self.ranked(colors), self.k]
        while copy < self.copies[v + 1]:
            if listed is None:
                rank = first_with_room(self.rooms, max(open_from, scanned), self.size[v])
            else:
                rank, i = listed[i], i + 1
            if rank == self.k:
                break
            scanned = max(scanned, rank - self.longest_closed)
            while scanned <= rank:
                open_from = max(open_from, self.closed_until[scanned])
                scanned += 1
            if rank >= open_from and self.room[rank] >= self.size[v]:
                self.rank[copy] = rank
                self.room[rank] -= self.size[v]
                take_room(self.rooms, rank, self.size[v])
                self.placed[v] += 1
                open_from = too_close(self, rank, self.own_gap[v]).end
                copy += 1
        return self.placed[v]

    cdef list ranked(self, colors):
        within = [c for c in colors if c < self.k]
        return sorted(self.rank_of_color[within].tolist() if self.position else within)

    cdef int close_for(self, int v) except -1:
        cdef int64_t arc
        cdef int i
        for i in range(self.num_closed):
            self.closed_until[self.closed_from[i]] = 0
        self.num_closed = self.longest_closed = 0
        for arc in range(self.starts[v], self.starts[v + 1]):
            self.close_around(self.neighbors[arc], self.gap[arc])
        self.close_around(v, self.own_gap[v])
        if v in self.forbidden:
            for rank in self.ranked(self.forbidden[v]):
                self.close(too_close(self, rank, 1))
        return 0

    cdef void close_around(self, int v, int64_t gap) noexcept:
        cdef int64_t copy
        for copy in range(self.copies[v], self.copies[v] + self.placed[v]):
            self.close(too_close(self, self.rank[copy], gap))

    cdef inline void close(self, Window window) noexcept:
        self.closed_from[self.num_closed] = window.first
        self.num_closed += not self.closed_until[window.first]
        self.closed_until[window.first] = max(self.closed_until[window.first], window.end)
        self.longest_closed = max(self.longest_closed, window.end - window.first)
