"""The first colorings and bounds under rules."""

from __future__ import annotations

from itertools import chain

from cgatools.budget import SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.prove import exhaustion, shortage
from cgatools.records.types import Bound
from cgatools.search.greedy import greedy_clique
from cgatools.search.seating import first_fit


def under_rules(board: Board, budget: Budget) -> None:
    """The plainest reasons come first: of equal bounds, the first is the one that is told."""
    graph, rules = board.graph, board.graph.rules
    assert rules is not None
    board.add_bound(shortage.of_single_vertices(graph, rules))
    if board.standing.infeasible:
        return
    for by_size in (True, False):
        board.add_coloring(first_fit(board.constraints, by_size=by_size), "greedy")
    built = graph.construction.clique if graph.construction else []
    largest = max(greedy_clique(graph, budget), built, key=len)
    matching = budget.part(SECOND // 5)
    for clique in chain(shortage.listed_cliques(graph, rules, matching), [largest]):
        few = shortage.crowded(rules, clique, rules.most, matching) or clique
        while few:
            board.add_bound(shortage.of_clique(rules, few))
            if board.standing.infeasible:
                return
            few = shortage.crowded(rules, clique, board.lower, matching) or []
    for bound in shortage.of_room(rules, budget.part(SECOND // 10)):
        if not board.standing.infeasible:
            board.add_bound(bound)
    listed = sorted(rules.allowed)
    if board.upper > rules.enough and not board.settled and len(listed) <= exhaustion.MOST_VERTICES:
        found = exhaustion.exhaust(graph, listed, rules.most, budget.part(SECOND // 2))
        if isinstance(found, Bound):
            board.add_bound(found)
