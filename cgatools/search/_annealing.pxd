from libc.stdint cimport int32_t, int64_t

from cgatools.native.bits cimport random_word
from cgatools.search._partial cimport PartialColoring


cdef enum:
    DRAWS = 4096  # Quantiles of the exponential distribution, which spare a logarithm a move.


cdef class Annealing(PartialColoring):
    cdef readonly double cost, least  # Whole numbers, and exact up to 2^53.
    cdef double temperature
    cdef const float* draws
    cdef bint has_capacity
    cdef int32_t* best_color
    cdef object best_array
    # The arcs whose gap is above 1. The graph has them too, and stands for equal colors.
    cdef const int64_t* gap_starts  # NULL if there are none.
    cdef const int64_t* gap_heads
    cdef const int64_t* gaps
    cdef int64_t* gap_weights
    cdef const int64_t* position  # Of each color, ascending.

    cdef void step(self) noexcept nogil
    cdef void keep_if_best(self) noexcept nogil


cdef inline bint too_near(Annealing self, int64_t arc, int a, int b) noexcept nogil:
    """Return whether these are two different colors that break the arc's gap."""
    if a == b or a < 0 or b < 0:
        return False
    return -self.gaps[arc] < self.position[a] - self.position[b] < self.gaps[arc]


cdef inline double threshold(Annealing self) noexcept nogil:
    """Draw how far a move may raise the cost. That is Metropolis's rule."""
    return self.temperature * self.draws[random_word(&self.random) % DRAWS]
