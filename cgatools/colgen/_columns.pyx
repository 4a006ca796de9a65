"""Operations on many columns at once."""

from libc.math cimport fabs
from libc.stdint cimport int32_t, int64_t, uint64_t
from libc.string cimport memcmp

from cgatools.native.bits cimport (
    clear_bit, count_common, list_common, lowest_bit, random_below, random_word, set_bit
)
from cgatools.native.kernel cimport address

import numpy as np

cdef int64_t LONG_ASCENT = 50000000  # Work, past which it is worth taking the GIL to see a halt.
cdef double NEARLY_TIGHT = 0.995  # An unused column that weighs less is left out of the sweeps.


def repair(graph, limit, columns_array):
    """Make each column stable, in place, by dropping its most conflicting vertices.

    Then drop those that exceed the size limit, if there is one. Return which columns changed.
    """
    cdef int64_t count = len(columns_array), words = graph.rows.shape[1], c
    cdef uint64_t* rows = <uint64_t*>address(graph.rows, np.uint64)
    cdef uint64_t* column = <uint64_t*>address(columns_array, np.uint64, count * words)
    members_array, changed_array = np.empty(64 * words, np.int32), np.zeros(count, np.bool_)
    cdef int32_t* members = <int32_t*>address(members_array, np.int32)
    cdef char* changed = <char*>address(changed_array, np.bool_)
    cdef int i, worst = 0, most, clashes
    cdef int64_t* sizes = <int64_t*>address(limit.sizes, np.int64) if limit else NULL
    cdef int64_t capacity = limit.capacity if limit else 0, room
    with nogil:
        for c in range(count):
            while True:
                most = 0
                for i in range(list_common(column, column, words, members)):
                    clashes = count_common(rows + members[i] * words, column, words)
                    if clashes >= most:
                        worst, most = members[i], clashes
                if not most:
                    break
                clear_bit(column, worst)
                changed[c] = True
            room = capacity
            for i in range(list_common(column, column, words, members) if sizes else 0):
                if sizes[members[i]] <= room:
                    room -= sizes[members[i]]
                else:
                    clear_bit(column, members[i])
                    changed[c] = True
            column += words
    return changed_array


def extend(graph, limit, columns_array):
    """Make each stable column maximal, in place. The vertices added depend on the column alone."""
    cdef int64_t count = len(columns_array), words = graph.rows.shape[1], _c
    cdef uint64_t* rows = <uint64_t*>address(graph.rows, np.uint64)
    cdef uint64_t* column = <uint64_t*>address(columns_array, np.uint64, count * words)
    members_array, free_array = np.empty(64 * words, np.int32), np.empty(words, np.uint64)
    cdef int32_t* members = <int32_t*>address(members_array, np.int32)
    cdef uint64_t* free = <uint64_t*>address(free_array, np.uint64)
    cdef uint64_t state
    cdef int n = graph.n, i, v, w, size
    cdef int64_t* sizes = <int64_t*>address(limit.sizes, np.int64) if limit else NULL
    cdef int64_t capacity = limit.capacity if limit else 0, room
    with nogil:
        for _c in range(count if n else 0):
            state, room = 0, capacity
            for w in range(words):
                free[w] = ~column[w]
                state = state * 0x9E3779B97F4A7C15ULL + column[w]
            free[words - 1] &= ~<uint64_t>0 >> (64 * words - n)
            for i in range(list_common(column, column, words, members)):
                for w in range(words):
                    free[w] &= ~rows[members[i] * words + w]
                if sizes:
                    room -= sizes[members[i]]
            size = list_common(free, free, words, members)
            while size:
                i = random_below(&state, size)
                size -= 1
                v, members[i] = members[i], members[size]
                if (sizes and sizes[v] > room) or count_common(rows + v * words, column, words):
                    continue
                set_bit(column, v)
                if sizes:
                    room -= sizes[v]
            column += words


def first_equal(columns_array):
    """Return, for each column, the place of the first that is equal to it."""
    cdef int64_t count = len(columns_array), words = columns_array.shape[1], c, w, slot
    cdef int shift = 64 - int(2 * count + 1).bit_length()
    cdef uint64_t* columns = <uint64_t*>address(columns_array, np.uint64)
    table_array, result = np.full(1 << 64 - shift, -1, np.int64), np.empty(count, np.int64)
    cdef int64_t* table = <int64_t*>address(table_array, np.int64)
    cdef int64_t* first = <int64_t*>address(result, np.int64)
    cdef int64_t last_slot = len(table_array) - 1
    cdef uint64_t mixed, word
    with nogil:
        for c in range(count):
            mixed = 0
            for w in range(words):
                word = columns[c * words + w]
                mixed += (word ^ word >> 32) * (0x9E3779B97F4A7C15ULL * (2 * w + 1))
            slot = random_word(&mixed) >> shift
            while table[slot] >= 0 and memcmp(
                columns + table[slot] * words, columns + c * words, 8 * words
            ):
                slot = (slot + 1) & last_slot
            if table[slot] < 0:
                table[slot] = c
            first[c] = table[slot]
    return result


def column_weights(columns_array, weights_array):
    """Return the weight of each column."""
    cdef int64_t count = len(columns_array), words = columns_array.shape[1], c
    cdef uint64_t* columns = <uint64_t*>address(columns_array, np.uint64)
    cdef double* weights = <double*>address(weights_array, np.float64)
    result = np.zeros(count, np.float64)
    cdef double* totals = <double*>address(result, np.float64)
    cdef uint64_t rest
    cdef int w
    with nogil:
        for c in range(count):
            for w in range(words):
                rest = columns[c * words + w]
                while rest:
                    totals[c] += weights[64 * w + lowest_bit(rest)]
                    rest &= rest - 1
    return result


cdef inline double clipped(double value, double most) noexcept nogil:
    """Keep it between 0 and the most. The sum stands for a branch that no CPU could predict."""
    value = value if value < most else most
    return (value + fabs(value)) / 2


def ascend(
    rows, columns_array, values_array, center_array, double price, double step, int recenterings,
    int sweeps, uint64_t seed, budget,
):
    """Improve the master's values and duals in place. Return the coverage, price and work done.

    Each recentering moves the duals y toward the maximum of demands.y - |y - center|^2 / (2 step)
    under y(S) <= price, by coordinate descent on the columns' values x. Those give the duals as
    y = center + step * (demands - coverage by x), kept between 0 and the rows' prices.
    If the columns are limited, their price is the dual of that limit and moves in the same way.
    A halted budget cuts a long ascent short.
    """
    cdef int count = len(columns_array), words = columns_array.shape[1], n = len(center_array)
    cdef uint64_t* columns = <uint64_t*>address(columns_array, np.uint64)
    cdef double* values = <double*>address(values_array, np.float64, count)
    cdef double* center = <double*>address(center_array, np.float64)
    coverage_array, raw_array = np.zeros(n, np.float64), np.zeros(n, np.float64)
    index_array = np.zeros(2 * count + 1 + int(np.bitwise_count(columns_array).sum()), np.int32)
    cdef double* coverage = <double*>address(coverage_array, np.float64)
    cdef double* raw = <double*>address(raw_array, np.float64)
    cdef int32_t* active = <int32_t*>address(index_array, np.int32)
    cdef int32_t* starts = active + count
    cdef int32_t* members = starts + count + 1
    cdef int c, i, j, v, _round, _sweep, live
    cdef int64_t work = 0
    cdef double* demands = <double*>address(rows.demands, np.float64, n)
    cdef double* most = <double*>address(rows.prices, np.float64, n)
    cdef double weight, change, excess = values_array.sum() - (rows.max_columns or 0)
    cdef double give = 0 if rows.max_columns is None else 1  # How far the price follows.
    with nogil:
        for c in range(count):
            starts[c + 1] = starts[c] + list_common(
                columns + c * words, columns + c * words, words, members + starts[c]
            )
            for j in range(starts[c], starts[c + 1]):
                coverage[members[j]] += values[c]
        for _round in range(recenterings):
            live = 0
            for c in range(count):
                weight = 0
                for j in range(starts[c], starts[c + 1]):
                    weight += center[members[j]]
                if values[c] > 0 or weight > NEARLY_TIGHT * price:
                    i = random_below(&seed, live + 1)
                    active[live] = active[i]
                    active[i] = c
                    live += 1
            for v in range(n):
                raw[v] = center[v] + step * (demands[v] - coverage[v])
            price += give * step * excess
            for _sweep in range(sweeps):
                for i in range(live):
                    c, weight = active[i], 0
                    for j in range(starts[c], starts[c + 1]):
                        weight += clipped(raw[members[j]], most[members[j]])
                    change = (weight - max(price, 0)) / (starts[c + 1] - starts[c] + give)
                    change = max(change, -values[c] * step)
                    work += 6 + starts[c + 1] - starts[c]
                    if change != 0:
                        price += give * change
                        excess += change / step
                        values[c] = values[c] + change / step if change > -values[c] * step else 0
                        for j in range(starts[c], starts[c + 1]):
                            raw[members[j]] -= change
            for v in range(n):
                coverage[v] = demands[v] - (raw[v] - center[v]) / step
                center[v] = clipped(raw[v], most[v])
            price = max(price, 0)
            work += 4 * count + starts[count] // 2
            if work > LONG_ASCENT:
                with gil:
                    if budget.halted:
                        break
    return coverage_array, price, work


def renumber(columns_array, places_array, int width):
    """Return the columns with each vertex v as ``places[v]``, or without it if that is -1."""
    cdef int64_t count = len(columns_array), words = columns_array.shape[1], c
    cdef int new_words = max(1, (width + 63) // 64), w, v
    result = np.zeros((count, new_words), np.uint64)
    cdef uint64_t* columns = <uint64_t*>address(columns_array, np.uint64)
    cdef uint64_t* out = <uint64_t*>address(result, np.uint64)
    cdef int32_t* places = <int32_t*>address(places_array, np.int32)
    cdef uint64_t rest
    with nogil:
        for c in range(count):
            for w in range(words):
                rest = columns[c * words + w]
                while rest:
                    v = places[64 * w + lowest_bit(rest)]
                    rest &= rest - 1
                    if v >= 0:
                        set_bit(out + c * new_words, v)
    return result
