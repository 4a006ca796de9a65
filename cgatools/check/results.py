"""Holds a ``result`` against the evidence that has been verified."""

from __future__ import annotations

from cgatools.check.verdicts import Refuted, Unverified
from cgatools.errors import counted, excerpt
from cgatools.problem.problem import Problem
from cgatools.records.standing import Standing
from cgatools.records.types import TOLERANCE, Coloring, Result


def coloring_of(problem: Problem, result: Result) -> Coloring | None:
    """Return the coloring that the result claims to hold."""
    if result.classes is None:
        return None
    colors = len(result.classes) if result.upper is None else result.upper
    if problem.minimized is None:
        return Coloring(colors, 0, result.classes, "result", problem.cost(result.classes))
    conflicts = problem.conflicts(result.classes)
    return Coloring(colors, conflicts, result.classes, "result", result.cost or 0)


def require_room(lower: int, standing: Standing) -> None:
    if standing.upper is not None and lower > standing.upper:
        raise Refuted(
            f"it claims at least {counted(lower, 'color')}, but a coloring has {standing.upper}"
        )


def check_result(result: Result, standing: Standing) -> None:
    if standing.cost_bound is not None:
        _check_costs(result, standing, standing.cost_bound.least_cost)
        return
    lower, upper = result.lower, result.upper
    require_room(lower, standing)
    if upper is not None and upper < max(lower, standing.lower):
        raise Refuted(f"its upper bound of {upper} is below {max(lower, standing.lower)}")
    infeasible = standing.max_colors is not None and lower > standing.max_colors
    status = "infeasible" if infeasible else "optimal" if lower == upper else "bounded"
    if result.status != status:
        raise Refuted(f'with its bounds, the status must be "{status}"')
    gaps = _check_answer(result)
    if lower > standing.lower:
        gaps.append(f"its lower bound of {lower}")
    if upper is not None and (standing.upper is None or standing.upper > upper):
        gaps.append(f"its upper bound of {upper}")
    if result.fractional is not None:
        _require_fractional_room(result.fractional, standing)
        if standing.fractional is None:
            gaps.append(f"its fractional value of {result.fractional}")
    if gaps:
        raise Unverified(f"nothing verified supports {' or '.join(gaps)}")


def require_cost_room(least_cost: int, standing: Standing) -> None:
    if standing.coloring is not None and least_cost > standing.coloring.cost:
        raise Refuted("a coloring costs less than the least cost that it claims")


def _check_costs(result: Result, standing: Standing, proved: int) -> None:
    least = result.least_cost or 0
    require_cost_room(least, standing)
    if result.classes is None and result.cost is not None:
        raise Refuted("it has a cost, but no coloring")
    if result.status == "infeasible":
        if standing.coloring is not None:
            raise Refuted("it claims that no coloring counts, but one does")
        if not standing.infeasible:
            raise Unverified("nothing verified supports that no coloring counts")
    elif result.status != (status := "optimal" if least == result.cost else "bounded"):
        raise Refuted(f'with its costs, the status must be "{status}"')
    if least > proved:
        raise Unverified("nothing verified supports its least cost")


def _check_answer(result: Result) -> list[str]:
    """Hold the answer to the result's own bounds, and return it as a gap if it names no k."""
    if result.answer is None:
        return []
    if result.answer not in ("yes", "no", "unknown"):
        raise Refuted(f"its answer is {excerpt(result.answer)}, not yes, no or unknown")
    if result.k is None:
        if (result.answer, result.status) == ("unknown", "optimal"):
            raise Refuted('its bounds meet, so the answer cannot be "unknown"')
        return [f'its answer "{result.answer}", since it does not say for which k']
    enough = result.upper is not None and result.upper <= result.k
    too_few = result.lower > result.k or result.status == "infeasible"
    answer = "yes" if enough else "no" if too_few else "unknown"
    if result.answer != answer:
        raise Refuted(
            f'with its bounds, the answer for {counted(result.k, "color")} must be "{answer}"'
        )
    return []


def _require_fractional_room(value: float, standing: Standing) -> None:
    least = standing.fractional_bound.ratio
    if value < least - TOLERANCE:
        raise Refuted(f"its fractional value is {value}, but a bound proves {least:.9g}")
    for most in (standing.upper, standing.master.objective if standing.master else None):
        if most is not None and value > most + TOLERANCE:
            raise Refuted(f"its fractional value is {value}, but a solution reaches {most:.9g}")
