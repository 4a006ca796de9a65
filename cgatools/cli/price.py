"""wmip-price: the pricing problem, a heaviest stable set."""

from __future__ import annotations

from cgatools.cli.options import Parser, whole
from cgatools.cli.session import Session, run
from cgatools.colgen.inputs import (
    column_price,
    is_resumed,
    last_duals,
    subproblem_of,
    unverified_board,
    warm_start_of,
)
from cgatools.colgen.round import METHODS, Request, price_coverage, price_round
from cgatools.errors import InputError, counted
from cgatools.records.types import Bound, CostBound, Pricing

_COLUMNS_PER_VERTEX, _LEAST_COLUMNS, _MAX_COLUMNS = 4, 100, 2000
"""A round costs several start-ups, so it brings as many columns as the master can soon solve."""
_EFFORT = 20.0
_STEPPING_EFFORT = 4.5
"""A third of it goes to stepping, which then takes about as long as a round's start-ups."""


def main() -> None:
    parser = Parser(
        "wmip-price",
        "Find columns that improve the master, and prove a bound from its duals.",
        "duals; any bounds, colorings, pool and last pricing too",
        "G=instances/queen6_6.col; cga-color $G | cga-pool $G | rmp-solve $G | wmip-price $G",
        is_filter=True,
    )
    add = parser.add_argument
    add("--method", choices=METHODS, default="auto", help="auto steps on; others price once")
    parser.add_colors("the CGA's k, with --method cga")
    add("--max-columns", type=whole(1), metavar="N", help="default: 4 for each vertex, up to 2000")
    add("--fractional", action="store_true", help="aim at convergence, not the rounded bound")
    parser.add_effort()
    run(parser, _price)


def _price(session: Session) -> None:
    options, problem, records = session.options, session.problem, session.records()
    graph = problem.graph
    subproblem = subproblem_of(problem, records)
    duals = last_duals(graph, records)
    if duals is None:
        place = ", ".join(options.files) or "stdin"
        raise InputError("no duals record here; rmp-solve writes one", place)
    if options.method == "cga" and problem.minimized:
        session.parser.error("--method cga looks for fewer colors, and cannot price a cost")
    stepping = options.method == "auto"
    wanted = min(_MAX_COLUMNS, max(_LEAST_COLUMNS, _COLUMNS_PER_VERTEX * subproblem.graph.n))
    request = Request(
        options.method,
        options.max_columns or wanted,
        options.colors,
        options.seed,
        options.threads,
        options.fractional,
        warm_start_of(graph, subproblem, records) if stepping else None,
        is_resumed(records),
        column_price(problem, subproblem.rows, records),
    )
    session.progress.update("pricing")
    effort = _STEPPING_EFFORT if stepping and not options.fractional else _EFFORT
    budget = session.start() if options.method == "cga" else session.start(effort)
    board = unverified_board(problem, records)
    price = price_coverage if problem.objective.allows_uncolored else price_round
    found = price(board, subproblem, duals[subproblem.vertices], request, budget)
    session.write_all(found)
    pricing = next(record for record in found if isinstance(record, Pricing))
    weight = f"{'heaviest' if pricing.exact else 'best found'} {pricing.best_weight:.6f}"
    proved = [
        f"it takes at least {counted(r.lower, 'color')}" for r in found if isinstance(r, Bound)
    ]
    for bound in (record for record in found if isinstance(record, CostBound)):
        proved.append(f"at least {problem.amount(bound.least_cost)} must be dropped")
    session.progress.summary(
        "; ".join([f"{counted(pricing.columns, 'column')}, {weight}", *proved])
    )
