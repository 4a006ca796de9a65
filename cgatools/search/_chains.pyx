"""Annealing over Kempe chains, which keeps a coloring free of conflicts.

Thompson and Dowsland, "A robust simulated annealing based examination timetabling system".
"""

from libc.stdint cimport int32_t, int64_t, uint64_t

from cgatools.native.bits cimport clear_bit, lowest_bit, random_below, set_bit
from cgatools.native.vectors cimport vector_differences
from cgatools.search._annealing cimport Annealing, threshold, too_near
from cgatools.search._partial cimport may_take, move, room

import numpy as np

cdef enum:
    LONGEST_CHAIN = 200  # A longer one is most of two classes, and seldom worth finding.


cdef class Balancing(Annealing):
    """Lowers the sum of the squared loads. It keeps no table, so it fits any graph and any k."""

    cdef int32_t* chain
    cdef int64_t* mark
    cdef int64_t stamp

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.chain, self.mark = <int32_t*>self.zeros(self.n, 4), <int64_t*>self.zeros(self.n, 8)

    cdef void step(self) noexcept nogil:
        """Exchange two colors on the chain of a vertex, or on those of two, which is a swap."""
        cdef int v = random_below(&self.random, self.n), u = v, a = self.color[v], b, length
        cdef double change
        if random_below(&self.random, 2):
            b = random_below(&self.random, self.k)
        else:
            u = random_below(&self.random, self.n)
            b = self.color[u]
        self.unpaid += 20
        length = self.find_chain(v, u, a, b) if a != b else 0
        if length and self.may_exchange(a, b, length):
            change = self.price(a, b, length)
            if change <= threshold(self):
                self.cost += change
                self.exchange(a, b, length)

    cdef inline int find_chain(self, int v, int u, int a, int b) noexcept nogil:
        """List the chains of v and u in colors a and b. Return their length, or 0 if too long."""
        cdef int length = 1 + (u != v), i = 0, other
        cdef int64_t arc
        self.stamp += 1
        self.chain[0], self.chain[length - 1] = v, u
        self.mark[v] = self.mark[u] = self.stamp
        while i < length <= LONGEST_CHAIN:
            v = self.chain[i]
            i += 1
            other = a + b - self.color[v]
            for arc in range(self.starts[v], self.starts[v + 1]):
                u = self.neighbors[arc]
                if self.color[u] == other and self.mark[u] != self.stamp:
                    self.chain[length], self.mark[u] = u, self.stamp
                    length += 1
            self.unpaid += 10 + self.starts[v + 1] - self.starts[v]
        return length if i == length else 0

    cdef inline int64_t size_moved(self, int a, int length) noexcept nogil:
        """Return the size that the chain takes from color a, less what it brings."""
        cdef int64_t moved = 0
        cdef int v
        for v in self.chain[:length]:
            moved += self.size[v] if self.color[v] == a else -self.size[v]
        return moved

    cdef bint may_exchange(self, int a, int b, int length) noexcept nogil:
        cdef int v
        for v in self.chain[:length]:
            if not may_take(self, v, a + b - self.color[v]):
                return False
            if self.gap_starts and not self.keeps_gaps(v, a + b - self.color[v]):
                return False
        return -room(self, a) <= self.size_moved(a, length) <= room(self, b)

    cdef inline bint keeps_gaps(self, int v, int new) noexcept nogil:
        """A neighbor that has the new color is in the chain, and stays as far from v as it is."""
        cdef int64_t arc
        for arc in range(self.gap_starts[v], self.gap_starts[v + 1]):
            self.unpaid += 3
            if too_near(self, arc, new, self.color[self.gap_heads[arc]]):
                return False
        return True

    cdef double price(self, int a, int b, int length) noexcept nogil:
        cdef int64_t moved = self.size_moved(a, length)
        return 2 * <double>moved * <double>(self.load[b] - self.load[a] + moved)

    cdef void exchange(self, int a, int b, int length) noexcept nogil:
        cdef int v
        for v in self.chain[:length]:
            move(self, v, a + b - self.color[v])


cdef class Spreading(Balancing):
    """Lowers the proximity by the same exchanges, still without a table."""

    cdef const int64_t* near_from  # The first of the ``width`` colors that may be near each color.
    cdef int64_t* penalties  # At c * width + i: for colors c and near_from[c] + i.
    cdef int width

    def __init__(self, *arguments, weights, near_from, penalties):
        super().__init__(*arguments)
        self.arc_weight = <int64_t*>self.borrow(weights, np.int64)
        self.near_from = <int64_t*>self.borrow(near_from, np.int64)
        self.penalties = <int64_t*>self.borrow(penalties.copy(), np.int64)
        self.width = penalties.shape[1]

    cdef inline int64_t penalty(self, int a, int b) noexcept nogil:
        cdef int64_t i = b - self.near_from[a]
        return self.penalties[<int64_t>a * self.width + i] if 0 <= i < self.width else 0

    cdef double price(self, int a, int b, int length) noexcept nogil:
        cdef int64_t change = 0, arc
        cdef int v, old, c
        for v in self.chain[:length]:
            old = self.color[v]
            for arc in range(self.starts[v], self.starts[v + 1]):
                c = self.color[self.neighbors[arc]]
                if c != a and c != b:
                    change += self.arc_weight[arc] * (
                        self.penalty(a + b - old, c) - self.penalty(old, c)
                    )
            self.unpaid += 4 * (self.starts[v + 1] - self.starts[v])
        return change


cdef class Sweeping(Spreading):
    """The same, many times faster: a step decides every chain of two colors.

    Those chains do not affect each other's price. The table prices each member, and a member's
    neighbors in the other color are one word of bits for each 64 seats of that class.
    """

    cdef int class_words
    cdef int32_t* seat  # Of each vertex, in its class.
    cdef int32_t* seated  # At 64 * class_words * c + seat.
    cdef uint64_t* taken  # At class_words * c: the bits of the seats that are in use.
    cdef uint64_t* adjacent  # At (class_words * c + w) * n + v: word w of v's neighbors in c.
    cdef int32_t* class_size
    # For the two colors of a step, the first and then the second:
    cdef uint64_t* unseen
    cdef int64_t* rows  # Where each member's row of the table begins.
    cdef int64_t* changes  # In the cost, if that member alone went from the first to the second.
    cdef int32_t* members
    cdef int32_t* rank  # Of each vertex among the members.

    def __init__(self, *arguments, int class_words, weights, near_from, penalties):
        """No class may grow beyond 64 * ``class_words`` vertices."""
        super().__init__(*arguments, weights=weights, near_from=near_from, penalties=penalties)
        cdef int64_t n = self.n, words = class_words * self.k
        if max(weights.sum() // 2, penalties.max()) >= 2**31:
            self.level = 0
        self.class_words = class_words
        self.toward = <int64_t*>self.zeros(n * self.k + self.width, 8)
        self.seat, self.seated = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(64 * words, 4)
        self.taken = <uint64_t*>self.zeros(words, 8)
        self.adjacent = <uint64_t*>self.zeros(words * n, 8)
        self.class_size = <int32_t*>self.zeros(self.k, 4)
        self.unseen = <uint64_t*>self.zeros(2 * class_words, 8)
        self.rows, self.changes = <int64_t*>self.zeros(n, 8), <int64_t*>self.zeros(n, 8)
        self.members, self.rank = <int32_t*>self.zeros(n, 4), <int32_t*>self.zeros(n, 4)

    def start(self, colors):
        super().start(colors)
        for v in range(self.n):
            self.take_seat(v)

    cdef void step(self) noexcept nogil:
        cdef int a = self.color[random_below(&self.random, self.n)]
        cdef int b = random_below(&self.random, self.k), words = self.class_words
        if self.has_capacity:
            Balancing.step(self)
        if a == b:
            return
        while words > 1 and not (
            self.taken[self.class_words * a + words - 1]
            | self.taken[self.class_words * b + words - 1]
        ):
            words -= 1
        if words == 1:  # A constant lets the compiler drop the loops over words.
            self.sweep(a, b, 1)
        else:
            self.sweep(a, b, words)

    cdef inline void sweep(self, int a, int b, int words) noexcept nogil:
        cdef int in_a = self.list_members(a, 0, self.unseen, words)
        cdef int count = self.list_members(b, in_a, self.unseen + words, words)
        cdef int side, w, length
        cdef int64_t change
        self.price_members(a, b, count)
        self.unpaid += 30 + count * (4 + 2 * words + self.width // 4)
        for side in range(2):
            for w in range(words):
                while self.unseen[side * words + w]:
                    length = self.next_chain(a, b, side, w, words, &change)
                    if change <= threshold(self) and self.may_exchange(a, b, length):
                        self.cost += change
                        self.exchange(a, b, length)

    cdef inline int list_members(self, int c, int count, uint64_t* seats, int words) noexcept nogil:
        cdef const int32_t* seated = self.seated + 64 * self.class_words * c
        cdef uint64_t rest
        cdef int w, v
        for w in range(words):
            rest = seats[w] = self.taken[self.class_words * c + w]
            while rest:
                v = seated[64 * w + lowest_bit(rest)]
                self.rank[v], self.rows[count] = count, <int64_t>v * self.k
                count += 1
                rest &= rest - 1
        return count

    cdef inline void price_members(self, int a, int b, int count) noexcept nogil:
        """An edge between a and b keeps its length. Its terms cancel if each is as near itself."""
        cdef int64_t* near_a = self.penalties + a * self.width
        cdef int64_t* near_b = self.penalties + b * self.width
        near_a[a - self.near_from[a]] = near_b[b - self.near_from[b]] = self.penalty(a, b)
        vector_differences(
            self.level, self.rows, count, self.toward + self.near_from[b], near_b,
            self.toward + self.near_from[a], near_a, self.width, self.changes
        )

    cdef inline int next_chain(
        self, int a, int b, int side, int w, int words, int64_t* change
    ) noexcept nogil:
        """List the chain of the first unseen member in this word. Price it; return its length."""
        cdef uint64_t* unseen = self.unseen
        cdef int32_t* chain = self.chain
        cdef int64_t total = 0, n = self.n
        cdef int length = 1, first = 0, last, i, c = b if side else a
        cdef uint64_t found = unseen[side * words + w]
        cdef const uint64_t* adjacent
        chain[0] = self.seated[64 * (self.class_words * c + w) + lowest_bit(found)]
        unseen[side * words + w] = found & (found - 1)
        while first < length:  # Each layer of the chain has one color.
            for i in range(first, length):
                total += (1 - 2 * side) * self.changes[self.rank[chain[i]]]
            side, c, last = 1 - side, a + b - c, length
            for w in range(words):
                adjacent, found = self.adjacent + (self.class_words * c + w) * n, 0
                for i in range(first, last):
                    found |= adjacent[chain[i]]
                found &= unseen[side * words + w]
                unseen[side * words + w] ^= found
                while found:
                    chain[length] = self.seated[64 * (self.class_words * c + w) + lowest_bit(found)]
                    length += 1
                    found &= found - 1
            first = last
            self.unpaid += 10
        change[0] = total
        return length

    cdef bint may_exchange(self, int a, int b, int length) noexcept nogil:
        cdef int moved = 0, seats = 64 * self.class_words, v
        for v in self.chain[:length]:
            moved += 1 if self.color[v] == a else -1
        if self.class_size[b] + moved > seats or self.class_size[a] - moved > seats:
            return False
        return Balancing.may_exchange(self, a, b, length)

    cdef void exchange(self, int a, int b, int length) noexcept nogil:
        cdef int v
        for v in self.chain[:length]:
            clear_bit(self.taken + self.class_words * self.color[v], self.seat[v])
            self.class_size[self.color[v]] -= 1
            self.tell_neighbors(v)
        for v in self.chain[:length]:
            move(self, v, a + b - self.color[v])
            self.take_seat(v)

    cdef inline void take_seat(self, int v) noexcept nogil:
        cdef int c = self.color[v], w = 0
        cdef uint64_t* taken = self.taken + self.class_words * c
        while not ~taken[w]:
            w += 1
        self.seat[v] = 64 * w + lowest_bit(~taken[w])
        self.seated[64 * self.class_words * c + self.seat[v]] = v
        set_bit(taken, self.seat[v])
        self.class_size[c] += 1
        self.tell_neighbors(v)

    cdef inline void tell_neighbors(self, int v) noexcept nogil:
        """Flip the bit of v's seat at each of its neighbors."""
        cdef int64_t word = self.class_words * self.color[v] + self.seat[v] // 64
        cdef uint64_t* adjacent = self.adjacent + word * self.n
        cdef uint64_t bit = <uint64_t>1 << self.seat[v] % 64
        cdef int u
        for u in self.neighbors[self.starts[v]:self.starts[v + 1]]:
            adjacent[u] ^= bit
        self.unpaid += self.starts[v + 1] - self.starts[v]
