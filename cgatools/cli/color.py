"""cga-color: colorings, and the stable sets met on the way."""

from __future__ import annotations

from cgatools.cga.evolution import Parameters
from cgatools.cli.methods import add_method_options, show_accounts
from cgatools.cli.options import Parser, positive, whole
from cgatools.cli.session import Session, run
from cgatools.errors import counted
from cgatools.records.costs import written_cost
from cgatools.records.types import Bound, Coloring, Record, Result
from cgatools.report.culprits import why_infeasible
from cgatools.solver.color import color, color_as_paper
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options

_EFFORT = 6.0
_EFFORT_PER_VERTEX = 0.012


def main() -> None:
    parser = Parser(
        "cga-color",
        "Color a graph with as few colors as it can, and write the stable sets met.",
        "earlier colorings to start from",
        "cga-color --time-limit 2 instances/queen9_9.col | grep coloring | tail -n 1",
    )
    add, paper = parser.add_argument, Parameters()
    parser.add_colors("minimize the conflicts with K colors")
    add("--paper", action="store_true", help="the paper's method unaided")
    add("--trace", action="store_true", help="add a record per generation")
    parser.add_effort()
    add_method_options(parser)
    add("--generations", type=whole(1), default=paper.generations, metavar="N", help="default: 20")
    add("--epsilon", type=positive, default=paper.epsilon, metavar="X", help="alpha's step: 0.01")
    add("--d", type=positive, default=paper.d, metavar="X", help="tolerance in the rank: 0.15")
    add("--mult", type=positive, default=paper.mult, metavar="X", help="factor in g_max: 2")
    run(parser, _color)


def _color(session: Session) -> None:
    options, problem, graph = session.options, session.problem, session.problem.graph
    if options.paper and not problem.is_plain:
        session.parser.error("the paper's method knows no rules; leave out --paper or PRICING=cga")
    starts = [
        located.record.classes
        for located in session.records()
        if isinstance(located.record, Coloring | Result) and located.record.classes is not None
    ]
    parameters = Parameters(options.generations, options.epsilon, options.d, options.mult)
    trace = session.write if options.trace else None
    settings = Options(
        Goal.COLORING,
        options.seed,
        options.threads,
        options.methods,
        lockstep=True,
        widen=session.timed,
        cga=parameters,
        trace=trace,
        warn=lambda message: session.progress.warn(f"warning: {message}"),
    )
    state = {
        "coloring": "" if problem.is_plain else "no coloring that keeps the rules",
        "bound": "",
    }

    def report(record: Record) -> None:
        session.write(record)
        if isinstance(record, Coloring):
            conflicts = f" with {record.conflicts} conflicts" if record.conflicts else ""
            state["coloring"] = f"{counted(record.colors, 'color')}{conflicts}"
            if problem.minimized:
                state["coloring"] += (
                    f", {problem.minimized.name} {written_cost(record.cost, problem):,}"
                )
        elif isinstance(record, Bound):
            state["bound"] = f"at least {record.lower} are needed"
            if problem.max_colors is not None and record.lower > problem.max_colors:
                state["bound"] = f"infeasible: {why_infeasible(session.problem, record)}"
        session.progress.update("; ".join(filter(None, state.values())))

    budget = (
        session.start()
        if options.paper
        else session.start(min(_EFFORT, _EFFORT_PER_VERTEX * graph.n + 0.01))
    )
    session.write()
    method = color_as_paper if options.paper else color
    columns, accounts = method(problem, options.colors, starts, settings, budget, report)
    session.write_all(columns)
    show_accounts(session, accounts)
    session.progress.summary(
        "; ".join(filter(None, [*state.values(), counted(len(columns), "column")]))
    )
