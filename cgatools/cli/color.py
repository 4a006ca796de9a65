"""cga-color: colorings, and the stable sets met on the way."""

from __future__ import annotations

from dataclasses import replace

from cgatools.cga.evolution import Parameters
from cgatools.cli.methods import add_method_options, show_accounts
from cgatools.cli.options import Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import positive, whole
from cgatools.errors import counted
from cgatools.records.costs import written_cost
from cgatools.records.types import Bound, Coloring, Record, Result
from cgatools.report.culprits import why_infeasible
from cgatools.solver.color import color, color_as_paper, usual_patience
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options

_EFFORT = 6.0
_EFFORT_PER_VERTEX = 0.012


def make_parser() -> Parser:
    parser = Parser(
        "cga-color",
        "Color a graph with few colors, without a proof that they are fewest. Write each better "
        "coloring, and then the stable sets met on the way, for cga-pool.",
        "earlier colorings to start from",
        "G=instances/queen6_6.col; cga-color $G | cga-show $G",
        "-k --time-limit --effort --paper --seed --format -o --quiet",
    )
    add, paper = parser.add, Parameters()
    parser.add_colors("use K colors, with as few conflicts as possible")
    most = f"{100 * _EFFORT_PER_VERTEX:g} for every 100 vertices, up to {_EFFORT:g}"
    parser.add_effort(f"{most}; less once the colors stop falling")
    add_method_options(parser)
    add("--paper", "run the paper's genetic algorithm and nothing else")
    add("--trace", "write a record after each of its generations")
    add(
        "--generations",
        "the most generations in one of its runs",
        type=whole(1),
        default=paper.generations,
        metavar="N",
    )
    for name, meaning in (
        ("epsilon", "how much the rank needed to survive rises each generation"),
        ("d", "the rate of conflicts that an individual's rank tolerates"),
        ("mult", "the factor in g_max, the rank's limit on pairs in clusters"),
    ):
        add(f"--{name}", meaning, type=positive, default=getattr(paper, name), metavar="X")
    return parser


def main() -> None:
    run(make_parser(), _color)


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
    if problem.is_plain and not (options.colors or options.effort or options.time_limit):
        settings = replace(settings, patience=usual_patience(graph.n))
    state = {
        "coloring": "" if problem.is_plain else "no coloring that keeps the rules",
        "bound": "",
    }

    def report(record: Record) -> None:
        session.write(record)
        if isinstance(record, Coloring):
            conflicts = f" with {counted(record.conflicts, 'conflict')}" if record.conflicts else ""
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
