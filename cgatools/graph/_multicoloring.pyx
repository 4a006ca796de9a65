"""Counts the near pairs among the colors of each edge's ends, without listing them."""

from libc.stdint cimport int32_t, int64_t

from cgatools.native.kernel cimport address

import numpy as np


def pairs_within(starts_array, places_array, tails_array, heads_array, reach_array):
    """Return, for each edge, the pairs of its ends' places that lie at most its reach apart.

    Those of v are ``places[starts[v]:starts[v + 1]]``, ascending. One reach may stand for all.
    """
    cdef int64_t count = len(tails_array), stride = len(reach_array) > 1, edge
    cdef const int64_t* starts = <int64_t*>address(starts_array, np.int64)
    cdef const int64_t* places = <int64_t*>address(places_array, np.int64)
    cdef const int32_t* tails = <int32_t*>address(tails_array, np.int32)
    cdef const int32_t* heads = <int32_t*>address(heads_array, np.int32, count)
    cdef const int64_t* reach = <int64_t*>address(reach_array, np.int64, count if stride else 1)
    result = np.empty(count, np.int64)
    cdef int64_t* pairs = <int64_t*>address(result, np.int64)
    with nogil:
        for edge in range(count):
            pairs[edge] = near(
                places + starts[tails[edge]],
                places + starts[tails[edge] + 1],
                places + starts[heads[edge]],
                places + starts[heads[edge] + 1],
                reach[edge * stride],
            )
    return result


cdef inline int64_t near(
    const int64_t* ours,
    const int64_t* our_end,
    const int64_t* theirs,
    const int64_t* their_end,
    int64_t reach,
) noexcept nogil:
    """Each side leaps to the other's next place, so a long run of colors costs few steps."""
    cdef int64_t pairs = 0
    if our_end - ours == 1 == their_end - theirs:
        return -reach <= ours[0] - theirs[0] <= reach
    while ours < our_end:
        theirs = first_from(theirs, their_end, ours[0] - reach)
        if theirs == their_end:
            break
        if theirs[0] > ours[0] + reach:
            ours = first_from(ours + 1, our_end, theirs[0] - reach)
        else:
            pairs += first_from(theirs + 1, their_end, ours[0] + reach + 1) - theirs
            ours += 1
    return pairs


cdef inline const int64_t* first_from(
    const int64_t* at, const int64_t* end, int64_t least
) noexcept nogil:
    """Return the first place that is at least so high, in steps that double and then halve."""
    cdef int64_t step = 1
    while step <= end - at and at[step - 1] < least:
        at += step
        step *= 2
    while step > 1:
        step >>= 1
        if step <= end - at and at[step - 1] < least:
            at += step
    return at
