"""Edge weighting under gaps and demands.

A pair of copies that lie too close costs its edge's weight times the distance that it lacks. The
copies of a vertex share its edges' weights and its row of the table, so that no pair is stored.
"""

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t
from libc.stdlib cimport llabs

from cgatools.native.bits cimport random_below
from cgatools.native.kernel cimport spend
from cgatools.search._spacing cimport UNPLACED, Spacing, Window, too_close

import numpy as np


cdef extern from * nogil:
    """
    static inline void add_blocks(int32_t *restrict row, const int32_t *restrict values,
                                  int blocks, int32_t weight) {
        for (; blocks; blocks--, row += 8, values += 8)
            for (int i = 0; i < 8; i++) row[i] += weight * values[i];
    }
    """
    void add_blocks(int32_t* row, const int32_t* values, int blocks, int32_t weight)


cdef enum:
    BLOCK = 8  # The values in one of those blocks.
    NARROW = 32  # Gaps up to this are counted exactly, and wider ones in so many coarser units.
    CLOSED = 1 << 28  # Added to the table where a vertex may not go.
    TABU = 1 << 24  # Added where it has just been.
    TABU_MOVES = 3
    MEMORY = 4000  # Weights are halved after so many increases, and one more for each edge.
    HEAVIEST = 1 << 12  # Keeps the costs far below TABU.


cdef struct Move:
    int change, copy, rank, partner, partner_rank  # The partner is -1 unless it is a swap.


cdef class GapWeighting(Spacing):
    """Takes a random conflict, and makes the best move or swap of either of its copies.

    Each edge that is then broken at a moved copy gains weight, and so does an overfull color.
    A vertex's own gap is a loop.
    """

    cdef const int32_t* owner  # Of each copy.
    cdef const uint8_t* held  # Whether a copy must stay.
    cdef const int64_t* edge  # Of each arc.
    cdef const int64_t* loop  # The arc from each vertex to itself, or -1.
    cdef int32_t* weight  # Of each edge.
    cdef int32_t* crowding  # The weight of each rank's capacity. NULL without capacities.
    cdef int32_t* table  # For each vertex and rank, what a further copy would cost there.
    cdef const int32_t* penalties  # For each narrow gap, those around a copy. NULL if unusable.
    cdef int32_t* conflicts  # Of each copy.
    cdef int32_t* conflicting
    cdef int32_t* place  # Of each copy in ``conflicting``.
    cdef int32_t* tabu[TABU_MOVES]
    cdef int64_t stride, increases, moves
    cdef int num_copies, num_edges, num_conflicting, num_overfull, num_entered, coarseness
    cdef const int32_t* entering
    cdef int num_entering

    def __init__(self, constraints, Spacing start, allowed, seed):
        """``start`` keeps the constraints, with held colors on each vertex's first copies.

        ``allowed`` has a row of flags for each vertex, one for each color.
        """
        super().__init__(constraints, start.k)
        self.random, self.num_copies = seed, len(self.owners)
        self.owner = <int32_t*>self.borrow(self.owners, np.int32)
        self.add_loops(constraints)
        self.make_table(constraints, allowed)
        held = np.zeros(self.num_copies, np.bool_)
        for v, colors in constraints.held.items():
            held[self.copies[v] : self.copies[v] + len(colors)] = True
        self.held = <uint8_t*>self.borrow(held, np.bool_)
        if constraints.capacity is not None:
            self.crowding = <int32_t*>self.borrow(np.ones(self.k, np.int32), np.int32)
        self.conflicts = <int32_t*>self.zeros(self.num_copies, 4)
        self.conflicting = <int32_t*>self.zeros(self.num_copies, 4)
        self.place = <int32_t*>self.zeros(self.num_copies, 4)
        entering = np.flatnonzero(start.ranks == UNPLACED).astype(np.int32)
        self.entering, self.num_entering = <int32_t*>self.borrow(entering, np.int32), len(entering)
        self.ranks[:] = start.ranks
        for rank in range(self.k):
            self.room[rank] = start.room[rank]

    cdef int add_loops(self, constraints) except -1:
        """Replace the graph's arcs by ones that include the own gaps, and number the edges."""
        graph, several = constraints.graph, np.flatnonzero(constraints.demands > 1)
        at = graph.starts[several]
        tails = np.insert(np.arange(self.n).repeat(graph.degrees), at, several)
        heads = np.insert(graph.neighbors, at, several)
        gaps = np.insert(constraints.arc_gaps, at, constraints.own_gaps[several])
        ends = np.minimum(tails, heads) * self.n + np.maximum(tails, heads)
        edges, edge = np.unique(ends, return_inverse=True)
        starts = tails.searchsorted(np.arange(self.n + 1))
        loops = np.where(constraints.demands > 1, starts[: self.n], -1)
        self.starts = <int64_t*>self.borrow(starts, np.int64)
        self.neighbors = <int32_t*>self.borrow(heads, np.int32)
        self.gap = <int64_t*>self.borrow(gaps, np.int64)
        self.edge = <int64_t*>self.borrow(edge, np.int64)
        self.loop = <int64_t*>self.borrow(loops, np.int64)
        self.num_edges = len(edges)
        self.weight = <int32_t*>self.borrow(np.ones(len(edges), np.int32), np.int32)
        return 0

    cdef int make_table(self, constraints, allowed) except -1:
        """Rows have margins, so that narrow gaps are added in whole blocks."""
        cdef int margin = 0
        self.coarseness = ((constraints.widest_gap - 1) // NARROW).bit_length()
        if not self.position and not self.coarseness:
            margin = constraints.widest_gap + BLOCK
            gaps, steps = np.ogrid[: NARROW + 1, : 2 * NARROW]
            penalties = np.maximum(0, gaps - abs(steps - gaps + 1)).astype(np.int32)
            self.penalties = <int32_t*>self.borrow(penalties, np.int32)
        self.stride = self.k + 2 * margin
        table = np.zeros((self.n, self.stride), np.int32)
        table[:, margin : margin + self.k][~allowed[:, self.color_of_rank]] = CLOSED
        self.table = <int32_t*>self.borrow(table, np.int32) + margin
        return 0

    @property
    def solved(self):
        waiting = self.num_copies + self.num_entering - self.num_entered
        return not (waiting or self.num_conflicting or self.num_overfull)

    def run(self, budget):
        """Search until no constraint is broken, or the budget ends."""
        self.begin(budget)
        with nogil:
            while self.num_entered < self.num_copies + self.num_entering and spend(self, 10):
                self.enter_next()
            while (self.num_conflicting or self.num_overfull) and spend(self, 150):
                self.step()
        self.end()

    cdef void enter_next(self) noexcept nogil:
        """First put the start's copies into the table, then the others where they cost least."""
        cdef int copy = self.num_entered
        cdef Move best = Move(INT32_MAX, -1, 0, -1, 0)
        self.num_entered += 1
        if copy >= self.num_copies:
            copy = self.entering[copy - self.num_copies]
            self.try_ranks(copy, &best)
            self.relocate(copy, best.rank)
        elif self.rank[copy] != UNPLACED:
            self.count_in_table(copy, 1)

    cdef void step(self) noexcept nogil:
        cdef Move best = Move(INT32_MAX, -1, 0, -1, 0)
        cdef int pick = random_below(&self.random, self.num_conflicting + self.num_overfull)
        cdef int copy, rival
        if pick < self.num_conflicting:
            copy = self.conflicting[pick]
            rival = self.random_rival(copy)
        else:
            copy, rival = self.random_crowded(), self.random_crowded()
        self.try_ranks(copy, &best)
        self.try_ranks(rival, &best)
        if best.change >= 0:
            self.try_swaps(copy, &best)
            self.try_swaps(rival, &best)
        if best.copy < 0:
            return
        self.relocate(best.copy, best.rank)
        if best.partner >= 0:
            self.relocate(best.partner, best.partner_rank)
            self.raise_weights(best.partner)
        self.raise_weights(best.copy)
        if self.increases > MEMORY + self.num_edges:
            self.halve_weights()

    cdef int random_rival(self, int copy) noexcept nogil:
        """Return one of the copies that lie too close to this one."""
        cdef int v = self.owner[copy], left = random_below(&self.random, self.conflicts[copy]), u
        cdef int64_t arc, other
        for arc in range(self.starts[v], self.starts[v + 1]):
            u = self.neighbors[arc]
            for other in range(self.copies[u], self.copies[u + 1]):
                if self.clash(arc, copy, other):
                    left -= 1
                    if left < 0:
                        return other
        return copy

    cdef int random_crowded(self) noexcept nogil:
        """Return a copy whose color is overfull."""
        cdef int copy = random_below(&self.random, self.num_copies)
        while self.room[self.rank[copy]] >= 0:
            copy = random_below(&self.random, self.num_copies)
            self.unpaid += 4
        return copy

    cdef void try_ranks(self, int copy, Move* best) noexcept nogil:
        """Make the copy's cheapest other rank the best move, if it is better."""
        cdef int v = self.owner[copy], old = self.rank[copy], least = INT32_MAX, now = 0, rank
        cdef int32_t* row = self.row(v)
        if self.held[copy]:
            return
        self.price_as_lifted(copy, 1)
        if old != UNPLACED:
            now = row[old]
            row[old] = INT32_MAX
        for rank in range(self.k):
            least = min(least, row[rank])
        if old == UNPLACED or (least < CLOSED and least - now < best.change):
            rank = random_below(&self.random, self.k)
            while row[rank] != least:
                rank = rank + 1 if rank + 1 < self.k else 0
            best[0] = Move(least - now, copy, rank, -1, 0)
        if old != UNPLACED:
            row[old] = now
        self.price_as_lifted(copy, -1)
        self.unpaid += self.k // 2

    cdef inline void price_as_lifted(self, int copy, int sign) noexcept nogil:
        """Take the copy itself out of its vertex's row and add the crowding, or undo that."""
        cdef int v = self.owner[copy], old = self.rank[copy], rank
        cdef int64_t loop = self.loop[v]
        if loop >= 0 and old != UNPLACED:
            self.add_around(v, old, self.gap[loop], -sign * self.weight[self.edge[loop]])
        if self.crowding:
            for rank in range(self.k):
                self.row(v)[rank] += sign * self.crowded(rank, self.size[v] * (rank != old))
            self.unpaid += 2 * self.k

    cdef void try_swaps(self, int copy, Move* best) noexcept nogil:
        """Swaps with neighbors reorder a tight clique, which single moves can hardly do."""
        cdef int v = self.owner[copy], u
        cdef int64_t arc, other
        if self.held[copy]:
            return
        for arc in range(self.starts[v], self.starts[v + 1]):
            u = self.neighbors[arc]
            for other in range(self.copies[u], self.copies[u + 1]):
                if u != v and not self.held[other] and self.rank[other] != self.rank[copy]:
                    self.try_swap(arc, copy, other, best)

    cdef inline void try_swap(self, int64_t arc, int copy, int other, Move* best) noexcept nogil:
        """Each takes the other's rank or one beside it, since their gaps to the rest differ."""
        cdef int v = self.owner[copy], u = self.owner[other], weight = self.weight[self.edge[arc]]
        cdef int ours = self.rank[copy], theirs = self.rank[other], least = TABU, new = ours
        cdef int rank, cost
        cdef int64_t gap = self.gap[arc]
        self.unpaid += 25
        for rank in range(max(0, theirs - 1), min(self.k, theirs + 2)):
            cost = self.cost(v, ours, rank, self.size[u] * (rank == theirs))
            cost -= weight * self.penalty(gap, rank, theirs)
            if cost < least:
                least, new = cost, rank
        least -= self.cost(v, ours, ours, 0) + self.cost(u, theirs, theirs, 0)
        least += weight * self.penalty(gap, ours, theirs)
        if least >= best.change or new == ours or self.row(v)[new] >= TABU:
            return
        self.unpaid += 15
        for rank in range(max(0, ours - 1), min(self.k, ours + 2)):
            cost = least + self.cost(u, theirs, rank, self.size[v] * (rank == ours))
            cost += weight * (self.penalty(gap, rank, new) - self.penalty(gap, rank, ours))
            if cost < best.change and rank != theirs and self.row(u)[rank] < TABU:
                best[0] = Move(cost, copy, new, other, rank)

    cdef inline int cost(self, int v, int old, int rank, int64_t freed) noexcept nogil:
        """Return what v's copy from ``old`` costs at a rank, which so much other load leaves."""
        cdef int64_t loop = self.loop[v]
        cdef int cost = self.row(v)[rank]
        if loop >= 0:
            cost -= self.weight[self.edge[loop]] * self.penalty(self.gap[loop], old, rank)
        if self.crowding:
            cost += self.crowded(rank, self.size[v] * (rank != old) - freed)
        return cost

    cdef void relocate(self, int copy, int rank) noexcept nogil:
        cdef int v = self.owner[copy], old = self.rank[copy], u, change
        cdef int64_t arc, other, gap
        for arc in range(self.starts[v], self.starts[v + 1]):
            u, gap = self.neighbors[arc], self.gap[arc]
            for other in range(self.copies[u], self.copies[u + 1]):
                if other != copy and self.rank[other] != UNPLACED:
                    change = self.distance(gap, rank, self.rank[other]) < gap
                    if old != UNPLACED:
                        change -= self.distance(gap, old, self.rank[other]) < gap
                    if change:
                        self.count_conflicts(copy, change)
                        self.count_conflicts(other, change)
            self.unpaid += 6 * (self.copies[u + 1] - self.copies[u])
        if old != UNPLACED:
            self.count_in_table(copy, -1)
            self.load(old, -self.size[v])
            self.make_tabu(self.row(v) + old)
        self.rank[copy] = rank
        self.count_in_table(copy, 1)
        self.load(rank, self.size[v])

    cdef inline void count_conflicts(self, int copy, int change) noexcept nogil:
        if not self.conflicts[copy]:
            self.place[copy], self.conflicting[self.num_conflicting] = self.num_conflicting, copy
            self.num_conflicting += 1
        self.conflicts[copy] += change
        if not self.conflicts[copy]:
            self.num_conflicting -= 1
            self.conflicting[self.place[copy]] = self.conflicting[self.num_conflicting]
            self.place[self.conflicting[self.num_conflicting]] = self.place[copy]

    cdef inline void load(self, int rank, int64_t size) noexcept nogil:
        if self.crowding:
            self.num_overfull += (self.room[rank] < size) - (self.room[rank] < 0)
            self.room[rank] -= size

    cdef inline void make_tabu(self, int32_t* entry) noexcept nogil:
        cdef int oldest = self.moves % TABU_MOVES
        if self.tabu[oldest]:
            self.tabu[oldest][0] -= TABU
        self.tabu[oldest] = entry
        entry[0] += TABU
        self.moves += 1

    cdef void raise_weights(self, int copy) noexcept nogil:
        cdef int v = self.owner[copy], rank = self.rank[copy], left = self.conflicts[copy]
        cdef int u, broken
        cdef int64_t arc = self.starts[v], other
        if self.crowding and self.room[rank] < 0:
            self.crowding[rank] = min(self.crowding[rank] + 1, HEAVIEST)
            self.increases += 1
        while left:
            u, broken = self.neighbors[arc], 0
            for other in range(self.copies[u], self.copies[u + 1]):
                broken += self.clash(arc, copy, other)
            if broken:
                self.reweigh(v, arc, min(self.weight[self.edge[arc]] + broken, HEAVIEST))
            self.increases += broken
            left -= broken
            arc += 1

    cdef void halve_weights(self) noexcept nogil:
        cdef int v, rank
        cdef int64_t arc
        self.increases = 0
        for v in range(self.n):
            for arc in range(self.starts[v], self.starts[v + 1]):
                if v <= self.neighbors[arc] and self.weight[self.edge[arc]] > 2:
                    self.reweigh(v, arc, self.weight[self.edge[arc]] // 2 + 1)
        for rank in range(self.k if self.crowding else 0):
            self.crowding[rank] = self.crowding[rank] // 2 + 1
        self.unpaid += 4 * self.num_edges

    cdef void reweigh(self, int v, int64_t arc, int weight) noexcept nogil:
        cdef int u = self.neighbors[arc], more = weight - self.weight[self.edge[arc]]
        cdef int64_t copy
        self.weight[self.edge[arc]] = weight
        for copy in range(self.copies[u], self.copies[u + 1]):
            self.add_around(v, self.rank[copy], self.gap[arc], more)
        if u != v:
            for copy in range(self.copies[v], self.copies[v + 1]):
                self.add_around(u, self.rank[copy], self.gap[arc], more)

    cdef inline void count_in_table(self, int copy, int sign) noexcept nogil:
        cdef int v = self.owner[copy], weight
        cdef int64_t arc
        for arc in range(self.starts[v], self.starts[v + 1]):
            weight = sign * self.weight[self.edge[arc]]
            self.add_around(self.neighbors[arc], self.rank[copy], self.gap[arc], weight)

    cdef inline void add_around(self, int v, int rank, int64_t gap, int weight) noexcept nogil:
        """Add to v's row the weighted penalties for lying too close to this rank."""
        cdef int32_t* row = self.row(v)
        cdef int blocks = (2 * gap + BLOCK - 2) // BLOCK, near
        cdef Window window
        if self.penalties:
            add_blocks(row + rank - gap + 1, self.penalties + 2 * NARROW * gap, blocks, weight)
            self.unpaid += 4 + 3 * blocks
            return
        window = too_close(self, rank, gap)
        for near in range(window.first, window.end):
            row[near] += weight * self.penalty(gap, rank, near)
        self.unpaid += 5 + 2 * (window.end - window.first)

    cdef inline int32_t* row(self, int v) noexcept nogil:
        return self.table + v * self.stride

    cdef inline int64_t distance(self, int64_t gap, int rank, int other) noexcept nogil:
        if self.position and gap > 1:
            return llabs(self.position[rank] - self.position[other])
        return llabs(rank - other)

    cdef inline int penalty(self, int64_t gap, int rank, int other) noexcept nogil:
        return max(0, ((gap - 1 - self.distance(gap, rank, other)) >> self.coarseness) + 1)

    cdef inline bint clash(self, int64_t arc, int copy, int other) noexcept nogil:
        if not self.conflicts[other] or other == copy:
            return False
        return self.distance(self.gap[arc], self.rank[copy], self.rank[other]) < self.gap[arc]

    cdef inline int crowded(self, int rank, int64_t more) noexcept nogil:
        """Return what a color's capacity costs with so much more in it."""
        return self.crowding[rank] if self.room[rank] < more else 0
