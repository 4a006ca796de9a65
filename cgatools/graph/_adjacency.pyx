"""Linear-time construction of compressed adjacency, and walks over it."""

from libc.stdint cimport int32_t, int64_t, uint64_t

from cgatools.native.bits cimport set_bit
from cgatools.native.kernel cimport address

import numpy as np

cdef extern from *:
    void prefetch "__builtin_prefetch" (const void* place, int for_writing) noexcept nogil

cdef enum:
    AHEAD = 16  # A large graph scatters beyond the caches, so places are fetched this early.


def compress(int n, tails_array, heads_array):
    """Return (starts, neighbors), each row ascending, without loops or repeats.

    Every end must lie in 0..n-1. Two counting passes do the sorting.
    """
    cdef int64_t count = len(tails_array), i, kept = 0
    cdef int32_t* tails = <int32_t*>address(tails_array, np.int32)
    cdef int32_t* heads = <int32_t*>address(heads_array, np.int32, count)
    starts_array, ends_array = np.zeros(n + 1, np.int64), np.zeros(n + 1, np.int64)
    loose_array, sorted_array = np.empty(2 * count, np.int32), np.empty(2 * count, np.int32)
    cdef int64_t* starts = <int64_t*>address(starts_array, np.int64)
    cdef int64_t* ends = <int64_t*>address(ends_array, np.int64)
    cdef int32_t* loose = <int32_t*>address(loose_array, np.int32)
    cdef int32_t* rows = <int32_t*>address(sorted_array, np.int32)
    cdef int u, v, last
    with nogil:
        for i in range(count):
            starts[tails[i] + 1] += 1
            starts[heads[i] + 1] += 1
        for v in range(n):
            starts[v + 1] += starts[v]
            ends[v] = starts[v]
        for i in range(count):
            if i + 2 * AHEAD < count:
                prefetch(ends + tails[i + 2 * AHEAD], 1)
                prefetch(ends + heads[i + 2 * AHEAD], 1)
                prefetch(loose + ends[tails[i + AHEAD]], 1)
                prefetch(loose + ends[heads[i + AHEAD]], 1)
            u, v = tails[i], heads[i]
            loose[ends[u]] = v
            ends[u] += 1
            loose[ends[v]] = u
            ends[v] += 1
        for v in range(n):
            ends[v] = starts[v]
        for v in range(n):
            for i in range(starts[v], starts[v + 1]):
                if i + 2 * AHEAD < 2 * count:
                    prefetch(ends + loose[i + 2 * AHEAD], 1)
                    prefetch(rows + ends[loose[i + AHEAD]], 1)
                rows[ends[loose[i]]] = v
                ends[loose[i]] += 1
        for v in range(n):
            i, starts[v], last = starts[v], kept, -1
            while i < ends[v]:
                if rows[i] != last and rows[i] != v:
                    last = rows[kept] = rows[i]
                    kept += 1
                i += 1
        starts[n] = kept
    del loose_array
    return starts_array, sorted_array if kept == 2 * count else sorted_array[:kept].copy()


def induce(graph, vertices_array):
    """Return (starts, neighbors) of the subgraph whose vertex i is ``vertices[i]``."""
    cdef int size = len(vertices_array), i, j
    cdef int64_t arc
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    cdef int32_t* vertices = <int32_t*>address(vertices_array, np.int32)
    place_array = np.full(graph.n, -1, np.int32)
    place_array[vertices_array] = np.arange(size, dtype=np.int32)
    cdef int32_t* place = <int32_t*>address(place_array, np.int32)
    new_starts = np.zeros(size + 1, np.int64)
    cdef int64_t* ends = <int64_t*>address(new_starts, np.int64)
    cdef int32_t* rows
    cdef int64_t end = 0
    if (np.diff(vertices_array) > 0).all():  # The neighbors stay in order, so one pass will do.
        new_neighbors = np.empty(graph.degrees[vertices_array].sum(dtype=np.int64) + 1, np.int32)
        rows = <int32_t*>address(new_neighbors, np.int32)
        with nogil:
            for i in range(size):
                for arc in range(starts[vertices[i]], starts[vertices[i] + 1]):
                    j = rows[end] = place[neighbors[arc]]
                    end += j >= 0
                ends[i + 1] = end
        new_neighbors.resize(end, refcheck=False)
        return new_starts, new_neighbors
    with nogil:
        for i in range(size):
            ends[i + 1] = ends[i]
            for arc in range(starts[vertices[i]], starts[vertices[i] + 1]):
                ends[i + 1] += place[neighbors[arc]] >= 0
    cursors, new_neighbors = new_starts.copy(), np.empty(ends[size], np.int32)
    ends = <int64_t*>address(cursors, np.int64)
    rows = <int32_t*>address(new_neighbors, np.int32)
    with nogil:
        for i in range(size):
            for arc in range(starts[vertices[i]], starts[vertices[i] + 1]):
                j = place[neighbors[arc]]
                if j >= 0:
                    rows[ends[j]] = i
                    ends[j] += 1
    return new_starts, new_neighbors


def bit_rows(graph):
    cdef int n = graph.n, v
    cdef int64_t words = max(1, (n + 63) // 64), arc
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    result = np.zeros((n, words), np.uint64)
    cdef uint64_t* rows = <uint64_t*>address(result, np.uint64)
    with nogil:
        for v in range(n):
            for arc in range(starts[v], starts[v + 1]):
                set_bit(rows + v * words, neighbors[arc])
    return result


def clashes(graph, colors_array):
    """Return, for each vertex, how many neighbors share its color."""
    cdef int n = graph.n, v, count
    cdef int64_t arc
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    cdef int32_t* colors = <int32_t*>address(colors_array, np.int32, n)
    result = np.zeros(n, np.int32)
    cdef int32_t* counts = <int32_t*>address(result, np.int32)
    with nogil:
        for v in range(n):
            count = 0
            for arc in range(starts[v], starts[v + 1]):
                count += colors[neighbors[arc]] == colors[v]
            counts[v] = count
    return result


def breadth_first(graph):
    """Return each vertex's component, its parent (-1 for a root) and its depth."""
    cdef int n = graph.n, root, u, v, head = 0, tail = 0, count = 0
    cdef int64_t arc
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    table = np.full((4, n), -1, np.int32)
    cdef int32_t* component = <int32_t*>address(table, np.int32)
    cdef int32_t* parent = component + n
    cdef int32_t* depth = parent + n
    cdef int32_t* queue = depth + n
    with nogil:
        for root in range(n):
            if component[root] >= 0:
                continue
            component[root], depth[root], queue[tail] = count, 0, root
            tail += 1
            while head < tail:
                v = queue[head]
                head += 1
                for arc in range(starts[v], starts[v + 1]):
                    u = neighbors[arc]
                    if component[u] < 0:
                        component[u], parent[u], depth[u], queue[tail] = count, v, depth[v] + 1, u
                        tail += 1
            count += 1
    return table[0], table[1], table[2]


def peel(graph):
    """Return the vertices in order of removal, least degree first, and each one's core number.

    After Matula and Beck, "Smallest-last ordering and clustering and graph coloring algorithms".
    """
    cdef int n = graph.n, i, u, v, first, core = 0
    cdef int64_t arc
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    degree_array = graph.degrees.copy()
    order_array = np.argsort(degree_array, kind="stable").astype(np.int32)
    place_array = np.empty(n, np.int32)
    place_array[order_array] = np.arange(n, dtype=np.int32)
    bucket_array = np.searchsorted(
        degree_array[order_array], np.arange(degree_array.max(initial=0) + 1)
    ).astype(np.int32)
    cdef int32_t* degree = <int32_t*>address(degree_array, np.int32)
    cdef int32_t* order = <int32_t*>address(order_array, np.int32)
    cdef int32_t* place = <int32_t*>address(place_array, np.int32)
    cdef int32_t* bucket = <int32_t*>address(bucket_array, np.int32)
    with nogil:
        for i in range(n):
            v = order[i]
            core = degree[v] = max(core, degree[v])
            for arc in range(starts[v], starts[v + 1]):
                u = neighbors[arc]
                if place[u] > i:
                    first = max(bucket[degree[u]], i + 1)
                    order[place[u]], place[order[first]] = order[first], place[u]
                    order[first], place[u] = u, first
                    bucket[degree[u]] = first + 1
                    degree[u] -= 1
    return order_array, degree_array


def edges(graph):
    """Return the tails and the heads of the arcs that lead to a higher vertex."""
    cdef int n = graph.n, v
    cdef int64_t arc, edge = 0, m = graph.m
    cdef int64_t* starts = <int64_t*>address(graph.starts, np.int64)
    cdef int32_t* neighbors = <int32_t*>address(graph.neighbors, np.int32)
    tails_array, heads_array = np.empty(m, np.int32), np.empty(m, np.int32)
    cdef int32_t* tails = <int32_t*>address(tails_array, np.int32)
    cdef int32_t* heads = <int32_t*>address(heads_array, np.int32)
    with nogil:
        for v in range(n):
            for arc in range(starts[v], starts[v + 1]):
                if neighbors[arc] > v and edge < m:
                    tails[edge], heads[edge] = v, neighbors[arc]
                    edge += 1
    return tails_array, heads_array
