"""The views of column generation: a pool, two pools compared, the master, duals and pricing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import chain

import numpy as np

from cgatools.arrays import Floats, Longs
from cgatools.errors import counted
from cgatools.records.types import TOLERANCE, Column, Master, Pricing
from cgatools.report.blocks import Bar, Block, Cell, Facts, Note, Section, Table
from cgatools.report.contents import Contents
from cgatools.report.round_table import decimal
from cgatools.report.wording import Namer

_SIZE_ROWS = 10


def _identity(column: Column) -> tuple[int, ...]:
    return tuple(sorted(column.vertices))


def _flat(columns: Sequence[Column]) -> tuple[Longs, Longs]:
    """Return each column's size, and all their members."""
    sizes = np.array([len(column.vertices) for column in columns], np.int64)
    members = chain.from_iterable(column.vertices for column in columns)
    return sizes, np.fromiter(members, np.int64, int(sizes.sum()))


def _reduced_costs(sizes: Longs, members: Longs, duals: Floats | None) -> Floats | None:
    if duals is None:
        return None
    owners = np.repeat(np.arange(len(sizes)), sizes)
    costs: Floats = 1.0 - np.bincount(owners, duals[members], len(sizes)).astype(np.float64)
    return costs


def pool_sections(contents: Contents, namer: Namer) -> list[Section]:
    if not (columns := contents.all(Column)):
        return []
    graph = contents.problem.graph
    sizes, members = _flat(columns)
    cover = np.bincount(members, minlength=graph.n)
    costs = _reduced_costs(sizes, members, contents.duals)
    figures = {
        "columns": f"{len(columns):,}",
        "distinct": f"{len(set(map(_identity, columns))):,}",
        "mean size": f"{sizes.mean():.1f}",
        "covered": f"{np.count_nonzero(cover):,} of {graph.n:,}",
    }
    if costs is not None:
        figures["improving"] = f"{np.count_nonzero(costs < -TOLERANCE):,}"
    sources, hidden = namer.top(Counter(column.source for column in columns).most_common())
    thinnest, others = namer.top(np.argsort(cover, kind="stable").tolist())
    thin = [(namer.name(v), f"{cover[v]:,}", f"{graph.degrees[v]:,}") for v in thinnest]
    blocks: list[Block] = [
        Facts(figures),
        _histogram("Sizes", "size", _size_counts(sizes)),
        _histogram("Sources", "source", [(namer.text(s), n) for s, n in sources], hidden),
        Table("Thinly covered", ("vertex", "columns", "degree"), "<>>", thin, others),
        _column_table(columns, sizes, costs, namer),
    ]
    return [Section("Pool", blocks)]


def _size_counts(sizes: Longs) -> list[tuple[str, int]]:
    least, most = int(sizes.min()), int(sizes.max())
    step = (most - least) // _SIZE_ROWS + 1
    counts = np.bincount((sizes - least) // step).tolist()
    return [
        (str(low) if step == 1 else f"{low}-{low + step - 1}", count)
        for low, count in zip(range(least, most + 1, step), counts, strict=True)
    ]


def _histogram(caption: str, heading: str, counts: list[tuple[str, int]], hidden: int = 0) -> Table:
    most = max(count for _, count in counts)
    rows: list[list[Cell]] = [[key, f"{count:,}", Bar(count / most)] for key, count in counts]
    return Table(caption, (heading, "columns", ""), "<><", rows, hidden)


def _column_table(
    columns: Sequence[Column], sizes: Longs, costs: Floats | None, namer: Namer
) -> Table:
    """Return the columns of least reduced cost, or without duals the largest."""
    order = np.argsort(-sizes if costs is None else costs.round(9), kind="stable")
    shown, hidden = namer.top(order.tolist())
    rows: list[list[Cell]] = [
        [
            *([] if costs is None else [decimal(costs[i])]),
            f"{sizes[i]:,}",
            namer.text(columns[i].source),
            namer.listing(columns[i].vertices, max(20, len(shown))),
        ]
        for i in shown
    ]
    headings = "size", "source", namer.noun
    if costs is None:
        return Table("Columns, largest first", headings, "><<", rows, hidden)
    caption = "Columns by reduced cost (below 0 improves the master)"
    return Table(caption, ("reduced cost", *headings), ">><<", rows, hidden)


def diff_sections(
    before: Sequence[Column], after: Sequence[Column], duals: Floats | None, namer: Namer
) -> list[Section]:
    """Return what entered and left. A column is its set of vertices, in any order."""
    old, new = ({frozenset(c.vertices): c for c in pool} for pool in (before, after))
    entered = [column for key, column in new.items() if key not in old]
    left = [column for key, column in old.items() if key not in new]
    counts = {"before": len(old), "entered": len(entered), "left": len(left)}
    counts |= {"stayed": len(old) - len(left), "after": len(new)}
    blocks: list[Block] = [Facts({key: f"{count:,}" for key, count in counts.items()})]
    if not entered and not left:
        blocks.append(Note("The two pools hold the same columns."))
    sections = [Section("Difference", blocks)]
    for title, columns in (("Entered", entered), ("Left", left)):
        if columns:
            sizes, members = _flat(columns)
            table = _column_table(columns, sizes, _reduced_costs(sizes, members, duals), namer)
            sections.append(Section(title, [table]))
    return sections


def master_sections(contents: Contents, namer: Namer) -> list[Section]:
    if (master := contents.last(Master)) is None:
        return []
    support = sorted(master.support, key=lambda pair: -pair[1])
    shown, hidden = namer.top(support)
    rows: list[list[Cell]] = [
        [decimal(value), f"{len(members):,}", namer.listing(members, max(20, len(shown)))]
        for members, value in shown
    ]
    figures = {
        "value": decimal(master.objective),
        "columns": f"{master.columns:,}",
        "in the support": f"{len(support):,}",
    }
    blocks: list[Block] = [
        Facts(figures),
        Note("The value is not a lower bound: more columns may bring it down.", "faint"),
        Table("Support", ("value", "size", namer.noun), ">><", rows, hidden),
    ]
    return [Section("Master", blocks)]


def duals_sections(contents: Contents, namer: Namer) -> list[Section]:
    if (duals := contents.duals) is None:
        return []
    priced = int(np.count_nonzero(duals > TOLERANCE))
    shown, hidden = namer.top(np.argsort(-duals, kind="stable")[:priced].tolist())
    degrees, most = contents.problem.graph.degrees, duals.max(initial=0)
    rows: list[list[Cell]] = [
        [namer.name(v), f"{degrees[v]:,}", decimal(duals[v]), Bar(duals[v] / most)] for v in shown
    ]
    caption = f"The {namer.noun} that cost most"
    blocks: list[Block] = [
        Facts({"sum": decimal(duals.sum()), "above zero": f"{priced:,} of {len(duals):,}"}),
        Table(caption, ("vertex", "degree", "dual", ""), "<>><", rows, hidden),
    ]
    return [Section("Duals", blocks)]


def pricing_sections(contents: Contents) -> list[Section]:
    if (pricing := contents.last(Pricing)) is None:
        return []
    figures = {
        "new columns": f"{pricing.columns:,}",
        "heaviest": decimal(pricing.best_weight),
        "Farley estimate": decimal(pricing.farley),
    }
    if pricing.k is not None and pricing.conflicts is not None:
        figures |= {"k": f"{pricing.k:,}", "conflicts": f"{pricing.conflicts:,}"}
    if pricing.columns:
        proof = "No stable set is heavier" if pricing.exact else "A heavier stable set may exist"
        text = f"Pricing found {counted(pricing.columns, 'improving column')}. {proof}."
    elif pricing.exact:
        text = "No column can improve the master, says the record: it has converged."
    else:
        text = "Pricing gave up: it found no column, and did not prove that there is none."
    return [Section("Pricing", [Facts(figures), Note(text)])]
