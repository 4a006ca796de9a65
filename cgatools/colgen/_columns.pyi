from cgatools.arrays import Bits, Flags, Floats, Ints, Longs
from cgatools.budget import Budget
from cgatools.colgen.rows import Rows
from cgatools.graph.graph import Graph
from cgatools.problem.constraints import SizeLimit

def repair(graph: Graph, limit: SizeLimit | None, columns_array: Bits) -> Flags: ...
def extend(graph: Graph, limit: SizeLimit | None, columns_array: Bits) -> None: ...
def renumber(columns_array: Bits, places_array: Ints, width: int) -> Bits: ...
def first_equal(columns_array: Bits) -> Longs: ...
def column_weights(columns_array: Bits, weights_array: Floats) -> Floats: ...
def ascend(
    rows: Rows,
    columns_array: Bits,
    values_array: Floats,
    center_array: Floats,
    price: float,
    step: float,
    recenterings: int,
    sweeps: int,
    seed: int,
    budget: Budget,
) -> tuple[Floats, float, int]: ...
