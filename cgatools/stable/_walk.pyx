"""Tabu search for heavy stable sets.

A move pushes in the vertex that gains most, and its neighbors in the set drop out and may not
return for a while. After Zhou, Hao and Goëffon, "PUSH: a generalized operator for the maximum
vertex weight clique problem".
"""

from libc.stdint cimport INT32_MIN, int32_t, int64_t, uint64_t
from libc.string cimport memcpy, memset

from cgatools.native.bits cimport clear_bit, list_common, random_below, set_bit
from cgatools.native.kernel cimport Kernel, address, spend
from cgatools.native.vectors cimport vector_add_and_list_largest, vector_add_where

import numpy as np

cdef enum:
    BARRED = 1 << 30  # Taken from the gain of a vertex that may not enter.

MAX_TOTAL = BARRED // 2 - 1


cpdef int work_of_move(int n) noexcept nogil:
    """Return the work that a move costs on a graph of n vertices."""
    return 45 + n // 16


cdef class StableWalk(Kernel):
    cdef const uint64_t* rows
    cdef const int32_t* weight
    cdef int32_t* gain
    cdef uint64_t* inside
    cdef int32_t* tops
    cdef int32_t* best  # The vertices that would gain most.
    cdef int32_t* listed
    cdef int32_t* resting  # The vertices that dropped out, and until when.
    cdef int64_t* until
    cdef int best_count, resting_count, total
    cdef int64_t now

    def __init__(self, rows, uint64_t seed):
        self.n, self.words, self.random = rows.shape[0], rows.shape[1], seed
        self.rows = <uint64_t*>self.borrow(rows, np.uint64)
        self.gain = <int32_t*>self.zeros(64 * self.words, 4)
        self.inside = <uint64_t*>self.zeros(self.words, 8)
        self.tops = <int32_t*>self.zeros(16 * self.words, 4)
        self.best = <int32_t*>self.zeros(64 * self.words, 4)
        self.listed = <int32_t*>self.zeros(64 * self.words, 4)
        self.resting = <int32_t*>self.zeros(self.n, 4)
        self.until = <int64_t*>self.zeros(self.n, 8)

    def search(self, weights, int windows, int window, int enough, budget):
        """Return the heaviest set of each stretch of ``window`` moves, and their weights.

        A random shove, and every third time a new start, separates the stretches.
        The search ends early at a weight of ``enough``.
        """
        if weights.min(initial=0) < 0 or weights.sum(dtype=np.int64) > MAX_TOTAL:
            raise ValueError(f"weights must not be negative, nor add up to over {MAX_TOTAL}")
        self.weight = <int32_t*>address(weights, np.int32, self.n)
        useful_array = np.flatnonzero(weights).astype(np.int32)
        sets_array = np.zeros((windows, self.words), np.uint64)
        totals_array = np.zeros(windows, np.int32)
        cdef int32_t* useful = <int32_t*>address(useful_array, np.int32)
        cdef uint64_t* sets = <uint64_t*>address(sets_array, np.uint64)
        cdef int32_t* totals = <int32_t*>address(totals_array, np.int32)
        cdef int count = len(useful_array), done = 0, _step, v
        self.begin(budget)
        with nogil:
            self.clear()
            while count and done < windows and not self.stopped:
                if done % 3 == 2:
                    self.clear()
                for _step in range(3):
                    v = useful[random_below(&self.random, count)]
                    if self.gain[v] > -BARRED // 2:
                        self.push(v)
                for _step in range(window):
                    self.advance()
                    if self.total > totals[done]:
                        totals[done] = self.total
                        memcpy(sets + done * self.words, self.inside, 8 * self.words)
                    if self.total >= enough or not spend(self, work_of_move(self.n)):
                        break
                done += 1
                if totals[done - 1] >= enough:
                    break
        self.end()
        return sets_array[:done], totals_array[:done]

    cdef void clear(self) noexcept nogil:
        cdef int v
        memset(self.inside, 0, 8 * self.words)
        self.total = self.resting_count = 0
        for v in range(64 * self.words):
            self.gain[v] = INT32_MIN if v >= self.n else self.weight[v] or -BARRED
        if self.n:
            self.update(0, 0, 0, 0)

    cdef inline void advance(self) noexcept nogil:
        cdef int v = self.best[random_below(&self.random, self.best_count)]
        if self.gain[v] > -BARRED // 2:
            self.push(v)
        else:
            self.update(0, 0, 0, 0)

    cdef inline void push(self, int v) noexcept nogil:
        cdef int words = self.words, i, u = v, regained = 0
        for i in range(list_common(self.rows + v * words, self.inside, words, self.listed)):
            if regained:
                vector_add_where(self.level, self.gain, self.rows + u * words, words, regained)
            u = self.listed[i]
            regained = self.weight[u]
            clear_bit(self.inside, u)
            self.total -= regained
            self.until[u] = self.now + 3 + random_below(&self.random, 10)
            self.resting[self.resting_count] = u
            self.resting_count += 1
        set_bit(self.inside, v)
        self.total += self.weight[v]
        self.gain[v] -= BARRED
        self.update(v, self.weight[v], u, regained)

    cdef inline void update(self, int entered, int lost, int left, int regained) noexcept nogil:
        """Change the gains of two vertices' neighbors, end the rests that are over, and rank."""
        cdef int words = self.words, i, v, kept = 0
        self.now += 1
        for i in range(self.resting_count):
            v = self.resting[kept] = self.resting[i]
            self.gain[v] += BARRED if self.until[v] <= self.now else 0
            kept += self.until[v] > self.now
        self.resting_count = kept
        self.best_count = vector_add_and_list_largest(
            self.level, self.gain, self.rows + entered * words, -lost, self.rows + left * words,
            regained, words, self.tops, self.best,
        )
