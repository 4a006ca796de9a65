"""Each method, on a graph of the kind that it is for, reaches what the first bounds do not."""

import ast
import re
from graphlib import TopologicalSorter
from itertools import combinations, product

import networkx as nx
import numpy as np
import pytest
from support import ROOT, checked, parse, run, shuffled

from cgatools.budget import MILLISECOND, Budget
from cgatools.colgen.board import Board
from cgatools.formats.objects import as_graph
from cgatools.graph.generate import from_pairs, mycielski, queen, random_graph
from cgatools.problem.problem import Problem
from cgatools.search._greedy import Dsatur
from cgatools.solver import portfolio
from cgatools.solver.catalog import METHODS, method_names
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve


def pairs_of(graph):
    return list(zip(*(ends.tolist() for ends in graph.edges()), strict=True))


def mesh(side, periodic):
    """Cubic cells that clash when they touch."""
    cells = np.array(list(product(range(side), repeat=3)))
    pairs = []
    for step in product((-1, 0, 1), repeat=3):
        there = cells + step
        inside = periodic | ((there >= 0) & (there < side)).all(axis=1)
        numbers = there[inside] % side @ [side**2, side, 1]
        pairs += zip(np.flatnonzero(inside).tolist(), numbers.tolist(), strict=True)
    return from_pairs(len(cells), [(u, v) for u, v in pairs if u < v])


def planted(k, size):
    """A random graph without the edges inside k classes."""
    return from_pairs(
        k * size, [(u, v) for u, v in pairs_of(random_graph(k * size, 0.5, 1)) if (u - v) % k]
    )


def hidden_clique(n, size):
    """A random graph with a clique, whose vertices lose other edges so that they look unlikely."""
    pairs = [(u, v) for u, v in pairs_of(random_graph(n, 0.5, 1)) if u >= size or (u + v) % 3]
    return from_pairs(n, sorted({*pairs, *combinations(range(size), 2)}))


def search(graph, methods, milliseconds, k=None, **options):
    board = Board(Problem(graph), k=k)
    solve(State(board, Options(methods=methods, **options)), Budget(milliseconds * MILLISECOND))
    return board


COLORINGS = [
    ("vertex-weights", queen(7, 7), 7),
    ("noisy-weights", queen(7, 7), 7),
    ("memetic", queen(7, 7), 7),
    ("cga", queen(7, 7), 7),
    ("vertex-weights", planted(8, 24), 8),
    ("lattice", mesh(10, periodic=False), 8),
    ("lattice", mesh(12, periodic=True), 8),
    ("dive", queen(7, 7), 7),
    ("enumeration", queen(7, 7), 7),
    ("branching", queen(6, 6), 7),
    ("sat", queen(7, 7), 7),
]
BOUNDS = [
    ("cliques", hidden_clique(300, 14), 14),
    ("mycielski", mycielski(5), 6),
    ("columns", queen(6, 6), 7),
    ("dense-parts", random_graph(200, 0.1, 1), 5),
    ("enumeration", queen(6, 6), 7),
    ("branching", mycielski(3), 4),
    ("sat", mycielski(4), 5),
]


@pytest.mark.parametrize(("name", "graph", "colors"), COLORINGS, ids=[c[0] for c in COLORINGS])
def test_a_method_finds_a_coloring_that_greedy_misses(name, graph, colors):
    graph = shuffled(graph, 1)
    assert search(graph, (), 500).upper > colors
    best = checked(graph, [search(graph, (name,), 500).standing.coloring]).coloring
    assert (best.colors, best.source) == (colors, name)


@pytest.mark.parametrize(("name", "graph", "lower"), BOUNDS, ids=[c[0] for c in BOUNDS])
def test_a_method_proves_a_bound_that_the_quick_clique_misses(name, graph, lower, tmp_path):
    graph = shuffled(graph, 1)
    assert search(graph, (), 500).lower < lower
    board = search(graph, (name,), 500, k=lower - 1, proof_folder=str(tmp_path))
    assert checked(graph, [board.standing.bound]).lower == lower


def test_the_first_coloring_of_a_dense_graph_is_a_tenth_below_dsatur():
    graph = random_graph(400, 0.5, 1)
    by_dsatur = Dsatur(graph).run(graph.n, Budget()).max() + 1
    assert checked(graph, [search(graph, (), 500).standing.coloring]).upper <= 0.9 * by_dsatur


def crossed_cliques(size):
    """Two odd cliques with two edges crossed. Each is overfull, and the whole is not."""
    pairs = [(u + s, v + s) for s in (0, size) for u, v in combinations(range(size), 2) if v > 1]
    return [*pairs, (0, size), (1, size + 1)]


QUEENS = pairs_of(queen(7, 7))
PRESET = "--preset preset.csv"
THROUGH_THE_COMMAND = [
    ("odd-sets", crossed_cliques(7), "--items edges", "lower", 7),
    ("seating", QUEENS, "--capacity 7", "upper", 7),
    ("gap-weights", QUEENS, "--gap 2", "upper", 13),
    ("rounding", QUEENS, "--demands demands.csv", "upper", 14),
    ("list-tabu", QUEENS, PRESET, "upper", 7),
    ("relaxation", QUEENS, PRESET, "upper", 7),
    ("exhaustion", pairs_of(mycielski(3)), PRESET, "lower", 4),
]


@pytest.mark.parametrize("case", THROUGH_THE_COMMAND, ids=lambda case: case[0])
def test_a_method_for_edges_or_rules_improves_on_the_first_bounds(case, tmp_path):
    name, pairs, flags, side, value = case
    edges = "".join(f"e {u + 1} {v + 1}\n" for u, v in pairs)
    (tmp_path / "g.col").write_text(f"p edge {max(map(max, pairs)) + 1} {len(pairs)}\n{edges}")
    (tmp_path / "preset.csv").write_text("vertex,color\n1,2\n2,1\n")
    (tmp_path / "demands.csv").write_text("".join(f"{v},2\n" for v in range(1, 50)))
    options = f"{flags} --methods {name} --effort 1 --stats"
    done = run("cga-solve", "g.col", *options.split(), cwd=tmp_path)
    colorings, bounds = re.search(rf"{name} +[\d.]+ +(\d+) +(\d+)", done.stderr).groups()
    assert int(colorings if side == "upper" else bounds) > 0
    assert parse(done.stdout)[-1][side] == value


def test_kempe_exchanges_color_edges_with_the_largest_degree(monkeypatch):
    """The first bounds try the same exchanges, and would leave the method nothing to do."""
    monkeypatch.setattr(portfolio, "first_bounds", lambda *_: None)
    board = Board(as_graph(nx.complete_graph(20), items="edges")[0].problem, k=19)
    solve(State(board, Options(methods=("kempe",))), Budget(100 * MILLISECOND))
    assert (board.upper, board.standing.coloring.source) == (19, "kempe")


def test_every_method_has_a_case():
    named = {case[0] for case in COLORINGS + BOUNDS + THROUGH_THE_COMMAND}
    assert named | {"kempe", "anneal", "parts", "search", "coverage", "spans"} == set(METHODS)


@pytest.mark.parametrize(
    ("name", "graph", "k", "reason"),
    [
        ("lattice", queen(6, 6), None, "needs a sparse graph of at least 1000 vertices"),
        ("kempe", from_pairs(2, [(0, 1)]), None, "is for coloring edges"),
        ("enumeration", random_graph(700, 0.02, 1), None, "needs a core of at most 600 vertices"),
        ("cga", random_graph(1300, 0.02, 1), None, "another local search runs"),
    ],
)
def test_a_named_method_that_does_not_fit_says_so_once(name, graph, k, reason):
    heard = []
    search(graph, (name,), 60, k, warn=heard.append)
    assert len(heard) == 1
    assert heard[0].startswith(f"the method {name} ") and reason in heard[0]


def test_methods_that_were_not_named_are_left_out_in_silence():
    heard = []
    search(queen(6, 6), None, 20, warn=heard.append)
    assert heard == []


def test_the_commands_pass_the_warning_on():
    for tool in ("cga-solve", "cga-color"):
        done = run(tool, ROOT / "instances/queen6_6.col", "--methods", "lattice")
        assert done.returncode == 0
        assert "warning: the method lattice needs" in done.stderr


def test_an_alias_is_accepted_and_an_unknown_name_is_not():
    assert method_names(["tabu", "sat"]) == ("memetic", "sat")
    assert set(method_names(["edge-weights", "leap"])) == {"vertex-weights"}
    with pytest.raises(ValueError, match="'guess' is not one of the methods"):
        method_names(["guess"])


def solver_imports():
    """For each module of solver/, those of solver/ that it imports, inside functions too."""
    found = {}
    for path in (ROOT / "cgatools/solver").rglob("*.py"):
        names = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom):
                names |= {node.module, *(f"{node.module}.{name.name}" for name in node.names)}
            elif isinstance(node, ast.Import):
                names |= {name.name for name in node.names}
        found[".".join(path.relative_to(ROOT).with_suffix("").parts)] = names
    return {module: names & set(found) for module, names in found.items()}


def test_the_solver_has_no_import_circle():
    order = list(TopologicalSorter(solver_imports()).static_order())
    assert order.index("cgatools.solver.method") < order.index("cgatools.solver.solve")


def test_only_the_catalog_imports_a_method():
    importers = {m for m, names in solver_imports().items() if any(".methods." in n for n in names)}
    assert importers == {"cgatools.solver.catalog"}
