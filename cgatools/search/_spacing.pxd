from libc.stdint cimport int32_t, int64_t

from cgatools.native.kernel cimport Kernel


cdef enum:
    UNPLACED = -1


cdef struct Window:
    int first, end


cdef class Spacing(Kernel):
    cdef int k
    cdef const int64_t* gap  # Of each arc.
    cdef const int64_t* own_gap
    cdef const int64_t* position  # Of each rank. NULL where it is the rank itself.
    cdef const int64_t* size
    cdef const int64_t* copies  # Those of v are from copies[v] to copies[v + 1].
    cdef int32_t* rank  # Of each copy's color.
    cdef int64_t* room  # What each rank has left of its capacity.
    cdef object color_of_rank, rank_of_color, owners, ranks


cdef inline Window too_close(Spacing self, int rank, int64_t gap) noexcept nogil:
    """Return the ranks that lie less than the gap from this one. A gap of 1 closes only itself."""
    cdef Window window
    if self.position and gap > 1:
        window.first = _first_from(self, self.position[rank] - gap + 1)
        window.end = _first_from(self, self.position[rank] + gap)
    else:
        window.first, window.end = max(0, rank - gap + 1), min(self.k, rank + gap)
    return window


cdef inline int _first_from(Spacing self, int64_t position) noexcept nogil:
    cdef int low = 0, high = self.k, middle
    while low < high:
        middle = (low + high) >> 1
        if self.position[middle] < position:
            low = middle + 1
        else:
            high = middle
    self.unpaid += 20
    return low
