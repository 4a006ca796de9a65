"""Finds the first color with room for a vertex, where a scan would pass many that are full.

Node 1 is the root of a tree, and node i holds the most room of nodes 2i and 2i + 1.
"""

from libc.stdint cimport int64_t

from cgatools.native.kernel cimport Kernel


cdef struct Rooms:
    int64_t* most
    int leaves  # A power of two, and the node of color 0.


cdef inline Rooms rooms_of(Kernel owner, const int64_t* capacities, int k) except *:
    cdef Rooms rooms
    cdef int i
    rooms.leaves = 1
    while rooms.leaves <= k:
        rooms.leaves *= 2
    rooms.most = <int64_t*>owner.zeros(2 * rooms.leaves, 8)
    for i in range(k):
        rooms.most[rooms.leaves + i] = capacities[i]
    rooms.most[rooms.leaves + k] = <int64_t>1 << 62  # Every search ends here at the latest.
    for i in range(rooms.leaves - 1, 0, -1):
        rooms.most[i] = max(rooms.most[2 * i], rooms.most[2 * i + 1])
    return rooms


cdef inline void take_room(Rooms rooms, int color, int64_t size) noexcept nogil:
    cdef int node = rooms.leaves + color
    rooms.most[node] -= size
    while node > 1 and rooms.most[node >> 1] > max(rooms.most[node], rooms.most[node ^ 1]):
        rooms.most[node >> 1] = max(rooms.most[node], rooms.most[node ^ 1])
        node >>= 1


cdef inline int first_with_room(Rooms rooms, int color, int64_t size) noexcept nogil:
    """Return the first color from this one that has room, or else k. ``color`` is at most k."""
    cdef int node = rooms.leaves + color
    while rooms.most[node] < size:
        node += 1
        while not node & 1:  # Its parent begins at the same color.
            node >>= 1
    while node < rooms.leaves:
        node = 2 * node + (rooms.most[2 * node] < size)
    return node - rooms.leaves
