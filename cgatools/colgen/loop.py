"""The column generation loop in one process."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.pricing import IMPROVING
from cgatools.colgen.relaxation import Relaxation
from cgatools.colgen.stop import goal_reached, round_up
from cgatools.records.standing import Standing
from cgatools.records.types import Weights

if TYPE_CHECKING:
    from cgatools.colgen.warm_master import WarmMaster

_CLOSE = 0.002  # The relative gap at which the simplex method takes over.
_PROGRESS = _CLOSE / 4  # A round counts as progress if the master has fallen by this share.
_PATIENCE = 40  # Rounds without progress, after which the simplex method takes over anyway.
_SIMPLEX_COLUMNS = 3  # For each vertex. The first basis takes far longer to find among more.
_SIMPLEX_MOVES = 100  # Of pricing, for each vertex. These rounds are dear, so each should count.
_HEAVIEST_SHARE = 0.9  # Of the budget. If the heaviest set is not found, the rest proves less.

# Exact pricing can cost more than all else, so it gets work in proportion to that done so far.
_LEAST_ALLOWANCE = 100 * MILLISECOND
_GROWTH = 3  # Of the allowance after a failure, so that all failures cost less than the last try.
_FINAL_SHARE, _EARLY_SHARE = 0.9, 0.2  # For a proof that would end the loop, and for any other.
_FINAL_ALLOWANCE = 10  # Times the work outside proofs: the ratio of those two parts of the work.


class ColumnGeneration:
    """Raises a bound until its ceiling cannot rise or, if ``fractional``, until it is exact.

    The master is solved by proximal steps at first, and at the end by the simplex method.
    ``standing`` is the best that is known, from any source; ``post`` receives certificates.
    """

    def __init__(
        self,
        relaxation: Relaxation,
        standing: Standing,
        post: Callable[[Weights | None], None],
        fractional: bool,
    ) -> None:
        self._relaxation = relaxation
        self._standing = standing
        self._post = post
        self._fractional = fractional
        self._simplex: WarmMaster | None = None
        self._stuck = False
        self._best_value = relaxation.value
        self._idle_rounds = self._work = self._proof_work = 0
        self._allowance: float = _LEAST_ALLOWANCE

    @property
    def ended(self) -> bool:
        return self._stuck or self._converged

    def advance(self, budget: Budget) -> None:
        """Run one round: the master, then pricing."""
        before = budget.spent
        if self._simplex is None:
            self._proximal_round(budget)
        else:
            self._simplex_round(self._simplex, budget)
        self._work += budget.spent - before

    @property
    def _lower(self) -> int:
        """The bound to beat. Only weights and cliques bound the fractional chromatic number."""
        standing = self._standing
        return standing.fractional_bound.lower if self._fractional else standing.lower

    @property
    def _converged(self) -> bool:
        return goal_reached(self._standing, self._relaxation.value, self._fractional) is not None

    @property
    def _needs_simplex(self) -> bool:
        """Whether the proximal steps have done what they can."""
        relaxation = self._relaxation
        close = 1 - relaxation.estimate / relaxation.value < _CLOSE
        decided = round_up(relaxation.estimate) == round_up(relaxation.value)
        return self._idle_rounds >= _PATIENCE or (close and (self._fractional or not decided))

    def _proximal_round(self, budget: Budget) -> None:
        relaxation = self._relaxation
        relaxation.ascend(budget)
        if self._converged:
            return
        relaxation.price(budget)
        self._try_bound(budget)
        self._idle_rounds += 1
        if relaxation.value < self._best_value * (1 - _PROGRESS):
            self._best_value, self._idle_rounds = relaxation.value, 0
        # The first simplex round can take longer than all before it. A proof secures what
        # there is, or finds the columns that local search missed and puts that round off.
        if self._needs_simplex and (target := round_up(relaxation.estimate)) > max(self._lower, 1):
            allowance = budget.part(max(self._allowance, _GROWTH * self._work))
            self._post(relaxation.prove(target, allowance))
        if self._needs_simplex:
            from cgatools.colgen.warm_master import WarmMaster

            relaxation.prune(_SIMPLEX_COLUMNS * relaxation.graph.n)
            self._simplex = WarmMaster(relaxation.rows)

    def _simplex_round(self, master: WarmMaster, budget: Budget) -> None:
        relaxation = self._relaxation
        solution = master.solve(relaxation.pool.rows, relaxation.pool.numbers, budget)
        if solution.optimal:
            relaxation.values, relaxation.duals = solution.values, solution.duals
            relaxation.value = relaxation.estimate = solution.objective
        self._stuck = not solution.optimal or not (self._converged or self._add_columns(budget))

    def _try_bound(self, budget: Budget) -> None:
        """Prove Farley's bound if it beats the best, and exact pricing has not had its share."""
        relaxation = self._relaxation
        target, lower = round_up(relaxation.estimate), self._lower
        final = target == round_up(relaxation.value)
        share = _FINAL_SHARE if final else _EARLY_SHARE
        if target <= max(lower, 1) or self._proof_work > share * self._work:
            return
        if not final and self._work < _GROWTH * _LEAST_ALLOWANCE:
            return
        before = budget.spent
        certificate = None
        if final:
            earned = _FINAL_ALLOWANCE * (self._work - self._proof_work)
            self._allowance = max(self._allowance, earned)
            certificate = relaxation.prove(target, budget.part(self._allowance))
            self._allowance *= 1 if certificate else _GROWTH
        if certificate is None:
            allowance = budget.part(_EARLY_SHARE * self._work)
            certificate = relaxation.exact_pricer().best_bound(lower, target, allowance)
        self._proof_work += budget.spent - before
        self._post(certificate)

    def _add_columns(self, budget: Budget) -> bool:
        """Add columns that improve the master, and return whether there were any."""
        relaxation = self._relaxation
        n = relaxation.graph.n
        found = relaxation.local.price(relaxation.duals, _SIMPLEX_MOVES * n, budget)
        if found.best > IMPROVING:
            relaxation.estimate /= found.best
            self._try_bound(budget)
        else:
            exact = relaxation.exact_pricer()
            found = exact.heaviest(found, n, budget.fraction(_HEAVIEST_SHARE))
            target = round_up(relaxation.value)
            self._post(found.certificate or exact.best_bound(self._lower, target, budget))
        return found.best > IMPROVING and relaxation.add_columns(found) > 0
