"""The graph in which things clash when they are in one group, as a student's exams do."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from cgatools.arrays import Ints
from cgatools.formats.rows import first_true
from cgatools.formats.source import Origin
from cgatools.graph import limits
from cgatools.graph.conflicts import Sets, TooLarge, sharing
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name
from cgatools.problem.background import Enrolments


def clash_graph(
    source: Origin,
    names: Sequence[Name],
    items: Ints,
    groups: Ints,
    people: Sequence[Name],
    line_of: Callable[[int], int] | None = None,
) -> tuple[Graph, Enrolments]:
    """Return the graph in which person ``groups[i]`` takes ``items[i]``, on ``line_of(i)``."""
    sets = Sets.of(len(people), groups, items)
    sizes = sets.sizes
    if sizes.max(initial=0) > limits.GROUP:
        cause = f"a group of {sizes.max():,} items is larger than the limit of {limits.GROUP:,}"
        raise source.error(
            cause, line_of(first_true(groups == sizes.argmax())) if line_of else None
        )
    limits.check_size(len(names), 0, source.file)
    try:
        graph = sharing(len(names), sets, source.most_pairs)
    except TooLarge:
        if source.most_pairs < limits.EDGES:
            raise
        cause = f"there are more clashes than the limit of {limits.EDGES:,}"
        raise source.error(f"{cause}; the largest group has {sizes.max():,} items") from None
    graph.names = names
    return graph, Enrolments(people, sets)
