"""Python objects that list a matrix's entries, or each vertex's neighbors."""

import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
from test_objects import edges_of

from cgatools.errors import InputError
from cgatools.formats.objects import as_graph

J = scipy.sparse.diags_array([1.0, 2.0, 3.0], offsets=[-1, 0, 2], shape=(20, 21)).tocsr()
ROWS, COLUMNS = J.nonzero()
PAIRS = list(zip(ROWS.tolist(), COLUMNS.tolist(), strict=True))
ENTRIES = {
    "nonzero": lambda: J.nonzero(),
    "find": lambda: scipy.sparse.find(J),
    "find of integers": lambda: scipy.sparse.find(J.astype(int)),
    "pairs": lambda: PAIRS,
    "set": lambda: set(PAIRS),
    "zip": lambda: zip(ROWS, COLUMNS, strict=True),
    "lists": lambda: [list(pair) for pair in PAIRS],
    "argwhere": lambda: np.argwhere(J.toarray()),
    "pandas": lambda: pd.DataFrame({"col": COLUMNS, "row": ROWS, "value": J.data}),
    "polars": lambda: pl.DataFrame({"row": ROWS, "column": COLUMNS}),
    "unheaded": lambda: pd.DataFrame(PAIRS),
}


@pytest.mark.parametrize("items", ["columns", "rows"])
@pytest.mark.parametrize("kind", ENTRIES)
def test_entries_give_the_graph_of_their_matrix(kind, items):
    assert edges_of(ENTRIES[kind](), items=items) == edges_of(J, items=items)


@pytest.mark.parametrize(
    "value",
    [
        np.array(J.nonzero()),
        (ROWS.tolist(), COLUMNS.tolist()),
        [(row, column, 0.5) for row, column in PAIRS],
        np.array(PAIRS, float),
        np.array(PAIRS * 2),
    ],
)
def test_what_may_be_entries_or_a_matrix_is_a_question(value):
    with pytest.raises(InputError, match=r"format='edges', items='columns'\s+format='matrix', it"):
        as_graph(value, items="columns")
    assert edges_of(value, items="columns", format="edges") == edges_of(J, items="columns")
    assert as_graph(value, items="columns", format="matrix")[0].graph.n == np.shape(value)[1]


@pytest.mark.parametrize(
    "matrix",
    [
        [[1, 0], [0, 1], [1, 1]],
        [[1.0, 2.0], [3.0, 4.0], [5.0, 0.0]],
        [[2, 0], [0, 3]],
        np.eye(2, 5),
    ],
)
def test_a_small_matrix_stays_a_matrix(matrix):
    assert as_graph(matrix, items="columns")[0].graph.n == len(matrix[0])


def test_an_empty_column_before_the_last_entry_is_colored_too():
    assert list(as_graph(np.array([[1, 0, 1]]).nonzero(), items="columns")[1]) == [0, 1, 2]


def test_nonzero_of_an_adjacency_matrix_gives_its_edges():
    square = J[:, :20] - scipy.sparse.diags_array(J.diagonal())
    assert edges_of(square.nonzero()) == edges_of(square)


@pytest.mark.parametrize(
    "matrix",
    [
        scipy.sparse.bsr_array(np.eye(2), blocksize=(2, 2)),
        scipy.sparse.dia_array(([[1.0, 1.0], [9.0, 0.0]], [0, 1]), shape=(2, 2)),
    ],
)
def test_a_zero_in_a_block_or_a_band_is_an_entry(matrix):
    with pytest.warns(UserWarning, match=r"stored zeros? taken as entries; tocsr\(\)"):
        assert edges_of(matrix, items="columns") == {frozenset((0, 1))}


def test_a_masked_array_is_refused():
    with pytest.raises(InputError, match="masked"):
        as_graph(np.ma.masked_equal([[9, 1, 9], [1, 9, 1], [9, 1, 9]], 9))


@pytest.mark.parametrize(
    "neighbors",
    [
        {0: [1], 1: [0, 2], 2: [1], 3: []},
        {0: [1, 2], 1: [2], 2: []},
        {0: [1, 3], 1: [0, 2], 2: [1, 3], 3: [0, 2]},
        {10: (20,), 20: (30, 10), 30: (), 40: ()},
        {"a": ["b"], "b": ["c"], "c": [], "d": []},
    ],
)
def test_a_series_of_neighbor_lists_is_read_as_a_dictionary(neighbors):
    series = pd.Series(neighbors)
    labelled = series.rename("neighbors").rename_axis("vertex")
    for value in (series, series.rename("neighbors"), series.to_frame(), labelled):
        assert as_graph(value)[0].graph.digest == as_graph(neighbors)[0].graph.digest


def test_a_series_of_pairs_is_a_question():
    series = pd.Series([(1, 2), (2, 3)])
    with pytest.raises(InputError, match=r"format='edges'\s+format='adjlist'"):
        as_graph(series)
    assert edges_of(series, format="edges") == edges_of([(1, 2), (2, 3)])


def test_a_series_keeps_the_numbers_that_it_maps_from():
    assert edges_of(pd.Series({5: 6, 6: 7})) == edges_of([(5, 6), (6, 7)])
    assert edges_of(pd.Series({"a": "b", "b": "c"})) == edges_of([("a", "b"), ("b", "c")])


def test_numbered_lists_under_another_heading_are_a_question():
    with pytest.raises(InputError, match=r"format='adjlist'\s+format='groups'"):
        as_graph(pd.Series([[0, 1, 2], [1], [2]], name="exams"))


def test_a_frame_of_each_rows_neighbors_keeps_its_index():
    frame = pd.DataFrame([[1, 2], [0, None], [0, None], [None, None]])
    assert as_graph(frame)[1] == [0, 1, 2, 3] and edges_of(frame) == edges_of([(0, 1), (0, 2)])
