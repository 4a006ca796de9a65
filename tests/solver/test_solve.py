"""Each exact method alone, and all together, against brute force and through the checker."""

from random import Random

import networkx as nx
import numpy as np
import pytest
from support import checked, chromatic_by_brute_force, complete, cycle, small_graph, solved, whole

from cgatools.budget import SECOND, Budget
from cgatools.colgen.board import Board
from cgatools.colgen.relaxation import Relaxation
from cgatools.graph.coloring import count_colors, count_conflicts
from cgatools.graph.generate import from_pairs, mycielski, queen, random_graph
from cgatools.problem.problem import Problem
from cgatools.prove import branching, proofs
from cgatools.prove.branching import BranchAndPrice
from cgatools.records.types import Bound
from cgatools.solver.catalog import METHODS
from cgatools.solver.goal import Goal
from cgatools.solver.method import Options, State
from cgatools.solver.solve import solve
from cgatools.stable.cliques import larger_clique


def greedy_leaves_open(graph):
    return not solved(graph, methods=()).settled


@pytest.fixture(scope="module")
def open_graphs():
    """Small graphs that the first bounds do not settle, each with its chromatic number."""
    atlas = [from_pairs(len(graph), list(graph.edges)) for graph in nx.graph_atlas_g()]
    randoms = [random_graph(14 + seed % 14, (0.3, 0.5, 0.7)[seed % 3], seed) for seed in range(40)]
    graphs = list(filter(greedy_leaves_open, atlas + randoms))
    assert len(graphs) >= 25
    return [(graph, chromatic_by_brute_force(graph)) for graph in graphs]


def branch_and_price(graph, k, stem=None):
    """Return the bound that refutes k, or else a coloring."""
    found = []
    search = BranchAndPrice(Relaxation(whole(graph), Random(1)), k, Random(1), found.append)
    if search.refute(Budget()):
        return proofs.tree_bound(
            graph, np.arange(graph.n, dtype=np.int32), search.tree, k + 1, stem
        )
    return found[-1]


def test_the_portfolio_agrees_with_brute_force(open_graphs):
    for graph, chromatic in open_graphs:
        standing = checked(graph, solved(graph).standing.evidence())
        assert standing.lower == standing.upper == chromatic


def test_branch_and_price_agrees_with_brute_force(open_graphs):
    edge_cases = [(cycle(4), 2), (complete(5), 5), (from_pairs(4, [(0, 1)]), 2)]
    for graph, chromatic in open_graphs + edge_cases:
        bound = branch_and_price(graph, chromatic - 1)
        assert checked(graph, [bound]).lower == chromatic
        colors = branch_and_price(graph, chromatic)
        assert (count_colors(colors), count_conflicts(graph, colors)) == (chromatic, 0)


def test_the_clique_search_agrees_with_networkx():
    for graph in (graph for seed in range(60) if (graph := small_graph(seed, most=30)).m):
        edges = nx.Graph(zip(*(ends.tolist() for ends in graph.edges()), strict=True))
        clique = larger_clique(graph, 1, Budget(), 1)
        largest = max(map(len, nx.find_cliques(edges)))
        assert checked(graph, [Bound.of_clique(clique)]).lower == largest


def test_pairs_chosen_from_a_few_columns_still_give_a_proof(monkeypatch):
    graph = mycielski(4)
    monkeypatch.setattr(branching, "_PRODUCT", 3 * graph.n**2)
    assert checked(graph, [branch_and_price(graph, 4)]).lower == 5


@pytest.mark.parametrize("last", [1, 4, 7, 10, 19])
def test_no_ascent_begins_after_a_halt(last, monkeypatch):
    """On a large graph each takes long, and a few of them would break the time limit."""
    budget, begun, ascend = Budget(), [], Relaxation.ascend

    def counted(relaxation, part):
        begun.append(part)
        ascend(relaxation, part)
        if len(begun) == last:
            budget.cancel()

    monkeypatch.setattr(Relaxation, "ascend", counted)
    graph = queen(9, 9)
    METHODS["branching"](State(Board(Problem(graph), k=9), Options()), 0).decide(9, budget)
    assert len(begun) == last


def test_a_large_tree_goes_to_a_file_or_has_no_certificate(tmp_path, monkeypatch):
    monkeypatch.setattr(proofs, "_INLINE_WEIGHTS", 0)
    graph = mycielski(3)
    assert branch_and_price(graph, 3).certificate is None
    bound = branch_and_price(graph, 3, str(tmp_path / "proof"))
    assert bound.certificate.file.startswith(str(tmp_path))
    assert checked(graph, [bound]).lower == 4


@pytest.mark.parametrize("threads", [1, 6])
def test_methods_side_by_side_prove_what_none_of_the_cheap_ones_can(threads, tmp_path):
    graph = queen(9, 9)
    board = solved(graph, threads=threads, proof_folder=str(tmp_path))
    assert checked(graph, board.standing.evidence()).result().status == "optimal"
    assert board.upper == 10


def test_one_thread_repeats_exactly():
    def records():
        heard = []
        solve(State(Board(Problem(random_graph(50, 0.5, 3)), heard.append), Options()), Budget())
        return heard

    assert records() == records()


@pytest.mark.parametrize(("k", "answer"), [(1, "no"), (6, "no"), (7, "yes"), (99, "yes")])
def test_a_question_gets_its_answer(k, answer):
    assert solved(queen(6, 6), k).standing.result(k).answer == answer


@pytest.mark.parametrize(
    ("graph", "value"),
    [(cycle(5), 2.5), (cycle(41), 2.05), (mycielski(4), 941 / 290), (queen(8, 8), 76 / 9)],
)
def test_the_fractional_number_is_proved_and_root_stops_at_its_ceiling(graph, value):
    standing = checked(graph, solved(graph, goal=Goal.FRACTIONAL).standing.evidence())
    assert standing.fractional == pytest.approx(value, abs=1e-6)
    assert checked(graph, solved(graph, goal=Goal.ROOT).standing.evidence()).lower == int(value) + 1


@pytest.mark.parametrize("work", [0, 10**6, 10**7, 10**8])
@pytest.mark.parametrize("goal", ["chromatic", "root", "fractional"])
def test_whatever_is_known_when_the_budget_ends_is_true(goal, work, tmp_path):
    graph = random_graph(90, 0.3, 5)
    board = Board(Problem(graph))
    solve(State(board, Options(Goal(goal), proof_folder=str(tmp_path))), Budget(work))
    master = [board.standing.master] if board.standing.master else []
    standing = checked(graph, [*board.standing.evidence(), *master])
    assert 2 <= standing.lower <= standing.upper == board.upper


@pytest.mark.parametrize("name", METHODS)
def test_any_method_may_run_alone_and_claims_only_what_is_true(name, open_graphs, tmp_path):
    for graph, _ in open_graphs[::8]:
        board = Board(Problem(graph))
        accounts = solve(
            State(board, Options(methods=(name,), proof_folder=str(tmp_path))),
            Budget(SECOND // 100),
        )
        standing = checked(graph, board.standing.evidence())
        assert (standing.lower, standing.upper) == (board.lower, board.upper)
        assert set(accounts) <= {"first", name}


def test_in_lockstep_the_whole_solver_repeats_on_any_number_of_threads():
    def outcome(threads):
        records = []
        board = Board(Problem(random_graph(70, 0.5, 1)), records.append)
        options = Options(threads=threads, lockstep=True, widen=False)
        return solve(State(board, options), Budget(SECOND // 4)), records

    assert outcome(1) == outcome(5)


def test_dives_in_lockstep_do_not_depend_on_the_threads():
    def best(threads):
        board = Board(Problem(random_graph(100, 0.7, 2)))
        options = Options(threads=threads, methods=("dive",), lockstep=True, widen=False)
        solve(State(board, options), Budget(SECOND // 10))
        return board.standing.coloring

    assert (one := best(1)) == best(3) and one.source == "dive"


def test_more_threads_give_the_coloring_more_searches():
    def lanes(threads):
        state = State(Board(Problem(queen(5, 5))), Options(threads=threads))
        return [METHODS[name].copies(state) for name in ("vertex-weights", "memetic")]

    assert (lanes(2), lanes(16)) == ([2, 1], [16, 8])
