"""cga-graph: describes, converts and generates graphs."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from hashlib import sha256
from typing import NoReturn

import numpy as np

from cgatools.cli.options import RULES, Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import whole
from cgatools.errors import counted
from cgatools.formats.catalog import FORMATS, WRITABLE
from cgatools.formats.read import GraphFile
from cgatools.formats.write import renames, write_graph
from cgatools.graph import generate
from cgatools.graph.graph import Graph
from cgatools.problem.problem import Problem
from cgatools.records.encode import to_line
from cgatools.records.fields import Json

FAMILIES = "queen:N, queen:ROWS,COLUMNS, mycielski:K, random:N,P, geometric:N,RADIUS, power-law:N,M"

Recipe = tuple[str, Callable[[int], Graph]]
"""A graph's name, and how to make it from a seed."""


def fraction(text: str, most: float = 1) -> float:
    try:
        if 0 <= (value := float(text)) <= most:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number from 0 to {most}")


def recipe(text: str) -> Recipe:
    family, _, rest = text.partition(":")
    match family, rest.split(","):
        case "queen", sides if len(sides) <= 2:
            rows, columns = whole(1)(sides[0]), whole(1)(sides[-1])
            return f"queen{rows}_{columns}", lambda _: generate.queen(rows, columns)
        case "mycielski", [k]:
            level = whole(1)(k)
            return f"myciel{level}", lambda _: generate.mycielski(level)
        case "random", [size, chance]:
            n, p = whole(0)(size), fraction(chance)
            return f"random{n}_{p}", lambda seed: generate.random_graph(n, p, seed)
        case "geometric", [size, distance]:
            n, radius = whole(0)(size), fraction(distance, 2)
            return f"geometric{n}_{radius}", lambda seed: generate.geometric(n, radius, seed)
        case "power-law", [size, edges]:
            n, m = whole(0)(size), whole(0)(edges)
            return f"power-law{n}_{m}", lambda seed: generate.power_law(n, m, seed)
    raise argparse.ArgumentTypeError(f"{text!r} is none of {FAMILIES}")


def describe(session: Session) -> Json:
    """Return the ``graph`` record, with what only this command works out."""
    loaded, problem, graph = session.graph_file, session.problem, session.problem.graph
    return (
        session.header
        | {
            "density": round(graph.density, 12),
            "max_degree": int(graph.degrees.max(initial=0)),
            "components": int(graph.components().max(initial=-1)) + 1,
            "isolated": int(np.count_nonzero(graph.degrees == 0)),
            "read_as": loaded.format,
            "dropped": {"self_loops": loaded.loops, "repeats": loaded.repeats},
        }
        | ({} if problem.is_plain else {"sizes_sha256": sha256(problem.sizes.data).hexdigest()})
    )


def summary(record: Json) -> str:
    counts = {key: record[key] for key in ("vertices", "edges", "components")}
    counts |= {f"{key.replace('_', '-')} dropped": n for key, n in record["dropped"].items() if n}
    figures = ", ".join(f"{what} {count:,}" for what, count in counts.items())
    return f"{record['name']}: {figures}, density {record['density']:.3g}"


def command(session: Session) -> None:
    options = session.options
    if (options.graph is None) == (options.generate is None):
        session.parser.error("give either a GRAPH or --generate")
    if options.generate is not None:
        if any(getattr(options, name) for name in RULES):
            session.parser.error("rules are for a GRAPH, not for --generate")
        if (options.items, options.distance) != ("vertices", 1):
            session.parser.error("--items and --distance are for a GRAPH, not for --generate")
        name, make = options.generate
        session.graph_file = GraphFile(Problem(make(options.seed)), name)
    if options.generate is None and (options.to is None or FORMATS[options.to].stream):
        graphs = session.graphs()
    else:
        graphs = iter([session.graph_file])
    count, said = 0, ""
    for loaded in graphs:
        count += 1
        if options.to is None:
            record = describe(session)
            session.output.write(to_line(record).encode())
            said = summary(record)
            continue
        session.output.writelines(write_graph(loaded.graph, options.to))
        if renames(loaded.graph, options.to):
            first = FORMATS[options.to].first_number
            said = f"warning: {options.to} has no names: the vertices are numbered from {first}"
    session.output.flush()
    if said or count != 1:
        session.progress.summary(said if count == 1 else counted(count, "graph"))


def make_parser() -> Parser:
    parser = Parser(
        "cga-graph",
        "Say how a file is read and what graph it holds, convert the graph to another format, or "
        "generate one.",
        None,
        "cga-graph instances/enrolments.csv\n"
        "cga-graph --generate random:200,0.5 --seed 7 --to dimacs -o random200.col",
        "--to --generate --seed --format --fields --sheet --items -o",
    )
    parser.add(
        "--to",
        "write the graph in this format, such as dimacs or csv",
        choices=WRITABLE,
        unset="describe it",
        metavar="FORMAT",
    )
    parser.add(
        "--generate",
        "make a graph, such as queen:8 or random:200,0.5",
        f"The recipes are {FAMILIES}",
        type=recipe,
        metavar="RECIPE",
    )
    return parser


def main() -> NoReturn:
    run(make_parser(), command)
