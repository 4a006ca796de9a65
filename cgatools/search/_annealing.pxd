from libc.stdint cimport int32_t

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

    cdef void step(self) noexcept nogil
    cdef void keep_if_best(self) noexcept nogil


cdef inline double threshold(Annealing self) noexcept nogil:
    """Draw how far a move may raise the cost. That is Metropolis's rule."""
    return self.temperature * self.draws[random_word(&self.random) % DRAWS]
