"""wmip-price: the pricing problem, a heaviest stable set."""

from __future__ import annotations

from cgatools.cli.options import Parser, whole
from cgatools.cli.session import Session, run
from cgatools.colgen.inputs import aiming_board, is_resumed, last_duals, part_of, snapshot_of
from cgatools.colgen.round import METHODS, Request, price_round
from cgatools.errors import InputError
from cgatools.records.types import Bound, Pricing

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
    options, graph = session.options, session.graph
    records = session.records()
    part = part_of(graph, records)
    duals = last_duals(graph, records)
    if duals is None:
        place = ", ".join(options.files) or "stdin"
        raise InputError("no duals record here; rmp-solve writes one", place)
    stepping = options.method == "auto"
    request = Request(
        options.method,
        options.max_columns or min(2000, max(100, 4 * part.graph.n)),
        options.colors,
        options.seed,
        options.threads,
        options.fractional,
        snapshot_of(graph, part, records) if stepping else None,
        is_resumed(records),
    )
    session.progress.update("pricing")
    effort = _STEPPING_EFFORT if stepping and not options.fractional else _EFFORT
    budget = session.start() if options.method == "cga" else session.start(effort)
    found = price_round(aiming_board(graph, records), part, duals[part.vertices], request, budget)
    session.write_all(found)
    pricing = next(record for record in found if isinstance(record, Pricing))
    weight = f"{'heaviest' if pricing.exact else 'best found'} {pricing.best_weight:.6f}"
    proved = [f"at least {r.lower} colors are needed" for r in found if isinstance(r, Bound)]
    session.progress.summary("; ".join([f"{pricing.columns} columns, {weight}", *proved]))
