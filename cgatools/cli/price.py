"""wmip-price: the pricing problem, a heaviest stable set."""

from __future__ import annotations

from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import whole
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


def make_parser() -> Parser:
    parser = Parser(
        "wmip-price",
        "Find stable sets that are heavy under the vertices' prices (the duals), and so improve "
        "the master of rmp-solve. Write them as columns, with a lower bound if one is proved.",
        "duals from rmp-solve, and any other records",
        "G=instances/queen6_6.col\ncga-color $G | cga-pool $G | rmp-solve $G | wmip-price $G",
        "--method --max-columns --fractional --time-limit --effort --seed -o --quiet",
        is_filter=True,
    )
    parser.add(
        "--method",
        "how to search: auto, local, exact or cga",
        "'local' is tabu search and 'cga' the paper's genetic algorithm; neither proves a bound. "
        "'exact' is branch-and-bound. 'auto' tries local, then exact, and goes on for some rounds "
        "of its own",
        choices=METHODS,
        default="auto",
        metavar="NAME",
    )
    parser.add_colors("the number of colors for --method cga", "one below the rounded master")
    parser.add(
        "--max-columns",
        "write at most N columns",
        type=whole(1),
        unset=f"{_COLUMNS_PER_VERTEX} for each vertex, from {_LEAST_COLUMNS} to {_MAX_COLUMNS}",
        metavar="N",
    )
    parser.add("--fractional", "aim at the master's exact value, not the rounded bound")
    parser.add(
        "--brief",
        "with auto, go only part of the way to the master's optimum",
        "make run does so in its first three rounds, so that their pools show the master "
        "converging. It has no effect on a very small or a large graph",
    )
    parser.add_effort(f"{_EFFORT:g}, or {_STEPPING_EFFORT:g} for auto without --fractional")
    return parser


def main() -> None:
    run(make_parser(), _price)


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
        options.brief,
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
