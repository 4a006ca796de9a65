"""The least cost with K colors: first any coloring that counts, then the methods for the cost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cgatools.budget import Budget
from cgatools.colgen.board import Board
from cgatools.problem.copies import Copies
from cgatools.records.types import Bound, Weights
from cgatools.search.constrained import first_fit, mended_within
from cgatools.search.spacing import spaced_fit
from cgatools.solver.goal import Goal
from cgatools.solver.method import Method, State
from cgatools.solver.portfolio import Account, run_portfolio


def minimize(state: State, catalog: Sequence[type[Method]], budget: Budget) -> dict[str, Account]:
    """Lower the cost and raise its bound until they meet or the budget ends."""
    board, options = state.board, state.options
    for_cost = [kind for kind in catalog if Goal.LEAST_COST in kind.goals]
    for_colors = [kind for kind in catalog if kind not in for_cost]

    def state_for(goal: Goal, kinds: Sequence[type[Method]]) -> State:
        named = tuple(kind.name for kind in kinds if kind.was_named(state))
        return State(board, replace(options, goal=goal, methods=named or None), state.warm_start)

    accounts: dict[str, Account] = {}
    if board.standing.coloring is None:
        _color_greedily(board, budget)
    if board.standing.coloring is None and not board.problem.objective.allows_uncolored:
        accounts = run_portfolio(state_for(options.goal, for_colors), for_colors, budget)
    if board.standing.coloring is not None:
        accounts = run_portfolio(state_for(Goal.LEAST_COST, for_cost), catalog, budget) | accounts
    return accounts


def _color_greedily(board: Board, budget: Budget) -> None:
    """Where a coloring may have clashes or leave vertices out, post a first one."""
    problem, constraints = board.problem, board.constraints
    if not (problem.objective.allows_clashes or problem.objective.allows_uncolored):
        return
    if not (constraints.has_gaps_or_demands or problem.has_gaps):
        with_edges = replace(constraints, graph=problem.graph)
        counts = board.add_mended(first_fit(with_edges, k=constraints.max_colors), "greedy")
        if not counts and problem.objective.allows_uncolored:
            _refute_presets(board, budget)
    elif problem.objective.allows_clashes:
        with_edges = replace(constraints, graph=problem.gaps[0], gaps=problem.gaps[1])
        with_edges.demands, with_edges.own_gaps = constraints.demands, constraints.own_gaps
        board.add_fitted(spaced_fit(with_edges), "greedy")
    elif not board.add_fitted((), "greedy"):
        _refute_spaced_presets(board, budget)


def _refute_spaced_presets(board: Board, budget: Budget) -> None:
    """Under gaps or demands, search the presets near one that does not fit, and no other colors."""
    from cgatools.prove import exhaustion

    constraints, copies = board.constraints, Copies(board.problem)
    needed = replace(constraints)
    needed.demands = np.bincount(copies.owners[copies.required], minlength=board.graph.n)
    needed.own_gaps = constraints.own_gaps
    preset = {v: constraints.allowed[v] for v in constraints.required} | constraints.held
    for v in copies.lacking_presets(spaced_fit(constraints)).tolist():
        sharing = [u for u in preset if constraints.capacity and preset[u] & preset[v]]
        near = sorted(
            u for u in {v, *board.graph.adjacent(v).tolist(), *sharing} if needed.demands[u]
        )
        if len(near) <= exhaustion.MOST_VERTICES:
            proof = exhaustion.exhaust(needed, near, constraints.max_colors, budget)
            if isinstance(proof, Bound):
                board.add_bound(proof)
                return


def _refute_presets(board: Board, budget: Budget) -> None:
    """Post the proof that the vertices which must have a color cannot all have it."""
    from cgatools.prove import exhaustion, shortage

    constraints = board.constraints
    required, graph, k = constraints.required, constraints.graph, constraints.max_colors
    preset = {v: constraints.allowed[v] for v in sorted(required)}
    placed = mended_within(constraints, np.full(graph.n, -1, np.int32), all_colored=False)
    v = next(v for v in preset if placed[v] < 0)
    rivals = [u for u in preset if preset[u] == preset[v] and placed[u] >= 0]
    clashing = sorted(set(graph.adjacent(v).tolist()).intersection(rivals))
    board.add_bound(shortage.of_clique(constraints, [v, *clashing[:1]]))
    if board.standing.infeasible:
        return
    # Then its color is too small for them.
    crowd = sorted([v, *rivals], key=lambda u: -constraints.sizes[u])
    seats = int(constraints.capacities_of(list(preset[v]))[0])
    crowd = crowd[: constraints.sizes[crowd].cumsum().searchsorted(seats, "right") + 1]
    if seats == constraints.capacity:
        weights = Weights(
            [(u, int(constraints.sizes[u])) for u in sorted(crowd)], seats, capped=True
        )
        board.add_bound(Bound(constraints.colors_needed(crowd, 2), "weights", weights))
    elif len(crowd) <= exhaustion.MOST_VERTICES:
        proof = exhaustion.exhaust(constraints, crowd, k, budget)
        if isinstance(proof, Bound):
            board.add_bound(proof)
