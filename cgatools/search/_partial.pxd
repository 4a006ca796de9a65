from libc.stdint cimport int32_t, int64_t, uint8_t

from cgatools.native.kernel cimport Kernel


cdef enum:
    UNCOLORED = -1
    ARC_WORK = 3  # Counted for each neighbor's row of the table that a move updates.


cdef class PartialColoring(Kernel):
    cdef int k
    cdef int32_t* color
    cdef const uint8_t* allowed  # At v * k + c. NULL where there are no lists.
    cdef const int64_t* size
    cdef const int64_t* capacity  # Of each color.
    cdef int64_t* load
    cdef int64_t* toward  # At v * k + c: the weight of v's neighbors in c. NULL unless kept.
    cdef const int64_t* arc_weight  # NULL if each is 1.
    cdef int64_t* vertex_weight  # NULL if each is 1. Change it only while a vertex is uncolored.
    cdef object color_array


cdef inline bint may_take(PartialColoring self, int v, int c) noexcept nogil:
    return not self.allowed or self.allowed[<int64_t>v * self.k + c]


cdef inline int64_t room(PartialColoring self, int c) noexcept nogil:
    return self.capacity[c] - self.load[c]


cdef inline int64_t* weights_toward(PartialColoring self, int v) noexcept nogil:
    """Return v's row of the table: for each color, the weight of the conflicts it has there."""
    return self.toward + <int64_t>v * self.k


cdef inline void place(PartialColoring self, int v, int c) noexcept nogil:
    """Give an uncolored vertex a color, whether or not that keeps the constraints."""
    self.color[v] = c
    _count_in_class(self, v, 1)


cdef inline void lift(PartialColoring self, int v) noexcept nogil:
    """Take a vertex's color away."""
    _count_in_class(self, v, -1)
    self.color[v] = UNCOLORED


cdef inline void move(PartialColoring self, int v, int c) noexcept nogil:
    """As ``lift`` and then ``place``, in one pass over the neighbors."""
    cdef int old = self.color[v]
    cdef int64_t arc, weight, first = self.starts[v], last = self.starts[v + 1]
    cdef int64_t* row
    self.color[v] = c
    self.load[old] -= self.size[v]
    self.load[c] += self.size[v]
    if self.toward:
        for arc in range(first, last):
            row, weight = weights_toward(self, self.neighbors[arc]), _weight(self, v, arc)
            row[old] -= weight
            row[c] += weight
        self.unpaid += ARC_WORK * (last - first)


cdef inline void _count_in_class(PartialColoring self, int v, int sign) noexcept nogil:
    cdef int c = self.color[v]
    cdef int64_t arc, first = self.starts[v], last = self.starts[v + 1]
    self.load[c] += sign * self.size[v]
    if self.toward:
        for arc in range(first, last):
            weights_toward(self, self.neighbors[arc])[c] += sign * _weight(self, v, arc)
        self.unpaid += ARC_WORK * (last - first)


cdef inline int64_t _weight(PartialColoring self, int v, int64_t arc) noexcept nogil:
    """Return what v adds to the table of the neighbor at the end of this arc."""
    cdef int64_t weight = self.vertex_weight[v] if self.vertex_weight else 1
    return weight * self.arc_weight[arc] if self.arc_weight else weight
