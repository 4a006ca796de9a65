"""One round of pricing from a master's duals: ``wmip-price``."""

from __future__ import annotations

from dataclasses import dataclass, replace
from random import Random

import numpy as np

from cgatools.arrays import Bits, Floats, pack_sets, unpack_sets
from cgatools.budget import MILLISECOND, SECOND, Budget
from cgatools.cga.evolution import Parameters
from cgatools.cga.paper import run_cga
from cgatools.colgen.board import Board
from cgatools.colgen.coverage import generate_columns, price_and_prove
from cgatools.colgen.pricing import IMPROVING, ExactPricer, LocalPricer, PricedColumns, priced
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.root import RootNode, bound_dense_parts
from cgatools.colgen.stop import goal_reached, round_up
from cgatools.colgen.subproblem import Subproblem
from cgatools.colgen.warm_start import WarmStart
from cgatools.records.types import Column, Pricing, Record, StabilizedMaster

METHODS = ("auto", "local", "exact", "cga")
_MOVES = 2000  # Of local search, for each column wanted.
_LEAST_WANTED = 50  # With fewer moves than for so many, it often misses the heaviest set.
# Shares of the effort.
_LOCAL_SHARE, _AUTO_LOCAL_SHARE = 0.5, 0.1  # Under "auto" most columns come from later steps.
_EXACT_SHARE = 0.75  # If the heaviest set is not found, the rest proves a weaker bound.
_STEP_SHARE = 1 / 3  # For each step of "auto". The rest is kept for a proof that is under way.
_SPARSE = 0.15  # Below this density, dense parts are often the only way to a bound.
_SPARSE_PARTS_SHARE, _PARTS_SHARE = 0.5, 0.1
# A brief round ends, after a little work, once the gap between the master and Farley's estimate is
# this share of what it was.
_BRIEF_GAP, _BRIEF_WORK = 0.6, 5 * MILLISECOND
_BRIEF_SIZES = range(200, 600)
"""With fewer vertices one more round costs more than the whole loop, and with more so does its
master."""


@dataclass(frozen=True)
class Request:
    """``start`` is where earlier rounds had come to; if ``resumed``, they were "auto" as well."""

    method: str
    max_columns: int
    k: int | None = None
    seed: int = 1
    threads: int = 1
    fractional: bool = False
    start: WarmStart | None = None
    resumed: bool = False
    column_price: float = 1
    brief: bool = False
    """Whether "auto" goes only part of the way, so that the next pool shows a stage of it."""


def price_round(
    board: Board, subproblem: Subproblem, duals: Floats, request: Request, budget: Budget
) -> list[Record]:
    """Return the improving columns, the ``pricing`` record, and any bound that was proved.

    The duals are those of the subproblem's vertices. The board says which bounds are worth a proof.
    """
    if not duals.any():
        return [Pricing(0, 0.0, True, None)]
    if request.method == "cga":
        k = request.k or max(1, round_up(duals.sum()) - 1)
        outcome = run_cga(subproblem.graph, k, Parameters(), Random(request.seed), budget)
        found = priced(subproblem, pack_sets(list(outcome.stable_sets), len(duals)), duals)
        columns, pricing = _records(subproblem, found, duals, request, "cga")
        return [*columns, replace(pricing, k=k, conflicts=outcome.conflicts)]

    known = (board.standing.bound, board.standing.fractional_bound)
    auto = request.method == "auto"
    found, source = _price_locally(subproblem, duals, request, budget), "local"
    if request.method == "exact" or (auto and found.best <= IMPROVING):
        found, source = _price_exactly(board, subproblem, duals, found, request, budget), "exact"
    proved = [subproblem.lift_bound(found.certificate)] if found.certificate else []
    stabilized = None
    value = subproblem.rows.worth(duals, 1)
    if auto and not goal_reached(board.standing, value, request.fractional):
        sets, stabilized = _generate_columns(board, subproblem, request, budget)
        found = priced(subproblem, np.concatenate((found.sets, sets)), duals, found.certificate)
    columns, pricing = _records(subproblem, found, duals, request, source)
    if auto:
        pricing = replace(pricing, work=round(budget.spent / SECOND, 3), steadied=stabilized)
    best = [board.standing.fractional_bound] * request.fractional + [board.standing.bound]
    for bound in best:
        if bound not in (*known, *proved) and (request.fractional or bound.lower > known[0].lower):
            proved.append(bound)
    return [*columns, pricing, *proved]


def price_coverage(
    board: Board, subproblem: Subproblem, duals: Floats, request: Request, budget: Budget
) -> list[Record]:
    """The same under ``dropped``, where a column must outweigh the request's price."""
    rows, known, rng = subproblem.rows, board.standing.cost_bound, Random(request.seed)
    if not (duals := np.minimum(duals, rows.prices)).any():
        return [Pricing(0, 0.0, True, 0.0)]
    found, source = _price_locally(subproblem, duals, request, budget), "local"
    if request.method in ("auto", "exact"):
        found = price_and_prove(board, subproblem, duals, found, budget.fraction(_STEP_SHARE))
        source = "exact"
    sets, stabilized = found.above(IMPROVING * request.column_price, request.max_columns), None
    if request.method == "auto" and len(sets):
        relaxation = Relaxation(subproblem, rng, request.start, sets)
        generate_columns(board, relaxation, rng, budget.fraction(_STEP_SHARE))
        # Columns that the master's present duals do not favor are needed as soon as those move.
        sets = np.concatenate((relaxation.warm_start().best(0).columns, sets))[
            : request.max_columns
        ]
        weights = subproblem.lift_duals(relaxation.duals).values
        stabilized = StabilizedMaster(relaxation.value, [], weights)
    columns = [Column(subproblem.lift(members), source) for members in unpack_sets(sets)]
    worth, work = rows.worth(duals, found.best), round(budget.spent / SECOND, 3)
    exact = found.certificate is not None
    pricing = Pricing(len(columns), found.best, exact, worth, work=work, steadied=stabilized)
    bound = board.standing.cost_bound
    return [*columns, pricing, *([bound] if bound and bound is not known else [])]


def _price_locally(
    subproblem: Subproblem, duals: Floats, request: Request, budget: Budget
) -> PricedColumns:
    wanted = {"local": max(_LEAST_WANTED, request.max_columns), "exact": 1, "auto": _LEAST_WANTED}
    share = _AUTO_LOCAL_SHARE if request.method == "auto" else _LOCAL_SHARE
    pricer = LocalPricer(subproblem, request.seed, request.threads)
    return pricer.price(duals, _MOVES * wanted[request.method], budget.fraction(share))


def _price_exactly(
    board: Board,
    subproblem: Subproblem,
    duals: Floats,
    found: PricedColumns,
    request: Request,
    budget: Budget,
) -> PricedColumns:
    """Return the heaviest sets under the master's own duals, and post what bound they allow."""
    exact = ExactPricer(subproblem, duals, request.threads)
    share = _EXACT_SHARE if request.method == "exact" or request.fractional else _STEP_SHARE
    found = exact.heaviest(found, request.max_columns, budget.fraction(share))
    target = round_up(subproblem.rows.worth(duals, max(found.best, duals.max())))
    if proof := found.certificate or exact.best_bound(board.lower, target, budget.fraction(share)):
        board.add_bound(subproblem.lift_bound(proof))
    return found


def _generate_columns(
    board: Board, subproblem: Subproblem, request: Request, budget: Budget
) -> tuple[Bits, StabilizedMaster]:
    """Return the pool and the master after going on for a while as ``cga-solve`` would."""
    rng, turn = Random(request.seed), budget.fraction(_STEP_SHARE)
    if not request.resumed and not request.fractional:
        share = _SPARSE_PARTS_SHARE if subproblem.graph.density < _SPARSE else _PARTS_SHARE
        bound_dense_parts(board, rng, turn.fraction(share))
    root = RootNode(board, subproblem, rng, request.threads, request.start, request.fractional)
    until, earliest = budget.spent + turn.remaining, budget.spent + min(turn.remaining, _BRIEF_WORK)
    brief, widest = request.brief and subproblem.graph.n in _BRIEF_SIZES, 0.0
    for _ in root.rounds(budget, resumed=request.resumed):
        widest = max(widest, gap := root.relaxation.value - root.relaxation.estimate)
        if budget.spent >= (earliest if brief and gap < _BRIEF_GAP * widest else until):
            break
    master, duals = root.master(), subproblem.lift_duals(root.relaxation.duals).values
    return root.relaxation.pool.rows, StabilizedMaster(master.objective, master.support, duals)


def _records(
    subproblem: Subproblem, found: PricedColumns, duals: Floats, request: Request, source: str
) -> tuple[list[Column], Pricing]:
    sets = unpack_sets(found.above(IMPROVING, request.max_columns))
    farley = subproblem.rows.worth(duals, found.best) if found.best else None
    pricing = Pricing(len(sets), found.best, found.certificate is not None, farley)
    return [Column(subproblem.lift(members), source) for members in sets], pricing
