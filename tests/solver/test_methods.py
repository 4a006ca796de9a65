"""Methods that color, each alone on the kind of graph that it is for."""

from itertools import product

import numpy as np
import pytest
from support import checked, chromatic_by_brute_force, shuffled, small_graph, solved

from cgatools.budget import SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.graph.generate import from_pairs, geometric, random_graph
from cgatools.problem.problem import Problem
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve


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


def colored(graph, method, seconds, **options):
    board = Board(Problem(graph))
    solve(State(board, Options(methods=(method,), **options)), Budget(seconds * SECOND))
    return checked(graph, [board.standing.coloring]).coloring


@pytest.mark.parametrize("periodic", [False, True])
def test_a_shuffled_mesh_gets_its_lattice_coloring(periodic):
    assert colored(shuffled(mesh(14, periodic), 1), "lattice", 2).colors == 8


@pytest.mark.parametrize("method", ["dive", "noisy-weights"])
def test_small_graphs_get_their_chromatic_number(method):
    for graph in (small_graph(seed, most=25) for seed in range(40)):
        chromatic = chromatic_by_brute_force(graph)
        board = solved(graph, chromatic, methods=(method,))
        assert checked(graph, board.standing.evidence()).upper == chromatic


def test_dives_in_lockstep_do_not_depend_on_the_threads():
    graph = random_graph(320, 0.7, 2)
    one, three = (
        colored(graph, "dive", 0.3, threads=t, lockstep=True, widen=False) for t in (1, 3)
    )
    assert one == three and one.source == "dive"


def test_noisy_weights_color_a_geometric_graph_at_its_clique():
    graph = geometric(300, 0.3, 1)
    board = solved(graph, methods=("cliques", "noisy-weights"))
    assert checked(graph, board.standing.evidence()).upper == len(board.clique)
