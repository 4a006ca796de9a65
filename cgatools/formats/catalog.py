"""The table of formats. Detection, ``--format``, ``--to`` and the help are derived from it."""

from __future__ import annotations

from importlib import import_module
from typing import Any, NamedTuple


class Format(NamedTuple):
    """A way of storing a graph. Its functions are named, so that a module loads only when needed.

    A file is recognized by the first format whose ``mark`` matches its beginning, else by its
    ending, else by the first whose ``shape`` function accepts it. What is left is a table.
    """

    name: str
    reader: str
    writer: str | None = None
    endings: tuple[str, ...] = ()
    mark: bytes | None = None
    shape: str | None = None
    first_number: int | None = None
    """What the writer calls the first vertex, if the format has no names."""
    stream: bool = False
    """Whether a file may hold many graphs. The reader then yields each, with its line."""
    holds_tables: bool = False
    """Whether the options for tables apply, and ``--format`` may name a layout instead."""


_PLAIN = rb"(?![?-~\n]*+\Z)"  # Text with no blank, digit or quote may be graph6, however it opens.
_XML = rb"\s*(?:<[?!](?:--[\s\S]*?-->|[^>]*+>)\s*+)*+<(?:[\w.-]+:)?"
_TABLE = "table.read.read_table"

_ROWS = (
    Format(
        "dimacs",
        "dimacs.read",
        "dimacs.write",
        (".col", ".clq", ".dimacs"),
        rb"(?i)(?:\s*+[c#%][^\n]*+)*+\s*+p\s+(?:edges?|col|band|tw|td|cnf|[a-z]\w*(?=\s+\d+\s+\d))\s",
        "dimacs.has_shape",
        first_number=1,
    ),
    Format("pace", "dimacs.read", "dimacs.write_pace", first_number=1),
    Format(
        "dimacs-binary",
        "dimacs_binary.read",
        "dimacs_binary.write",
        (".b",),
        rb" *\d+\r?\n(?:\s*+c[^\n]*+)*+\s*+p +[a-z]+ +\d+ +\d",
        first_number=1,
    ),
    Format("npz", "npz.read", None, (".npz",), rb"(?s)PK\x03\x04.{26}\w+\.npy"),
    Format(
        "workbook",
        "workbook.read",
        None,
        (".xlsx", ".xlsm", ".xlsb", ".ods"),
        rb"PK\x03\x04|\xd0\xcf\x11\xe0",
        holds_tables=True,
    ),
    Format(
        "matrix-market",
        "matrix_market.read",
        "matrix_market.write",
        (".mtx",),
        rb"(?i)\s*%+ ?MatrixMarket",
        first_number=1,
    ),
    Format(
        "graph6",
        "graph6.read",
        "graph6.write",
        (".g6",),
        rb"\s*>>(?:di)?graph6<<",
        "graph6.has_shape",
        first_number=0,
        stream=True,
    ),
    Format(
        "sparse6",
        "graph6.read",
        "graph6.write_sparse",
        (".s6",),
        rb"\s*>>sparse6<<",
        "graph6.has_sparse_shape",
        first_number=0,
        stream=True,
    ),
    Format(
        "json",
        "json_graph.read",
        "json_graph.write",
        (".json", ".jsonl", ".cyjs"),
        _PLAIN + rb'\s*(?:\{\s*"|\[\s*[\[{])',
        holds_tables=True,
    ),
    Format("gexf", "gexf.read", None, (".gexf",), _XML + rb"gexf\b"),
    Format(
        "graphml",
        "graphml.read",
        "graphml.write",
        (".graphml",),
        rb"\s*<(?:\?xml|!--|!DOCTYPE|(?:[\w.-]+:)?graphml\b)",
    ),
    Format(
        "gml",
        "gml.read",
        None,
        (".gml",),
        rb"(?i)"
        + _PLAIN
        + rb'(?:\s*+(?:#[^\n]*+|(?!graph)\w+ +(?:"[^"]*+"|[\d.]++)))*+\s*graph\s*\[',
    ),
    Format(
        "dot",
        "dot.read",
        None,
        (".dot", ".gv"),
        rb"(?i)" + _PLAIN + rb"(?:\s*+(?:(?:#|//)[^\n]*+|/\*[\s\S]*?\*/))*+\s*+(?:strict\s+)?"
        rb'(?:di)?graph\b\s*+(?:"[^"]*+"|[^\s{,;]*+)\s*\{(?![}\']\s*\n\s*\S)',
    ),
    Format("pajek", "pajek.read", None, (".paj",), rb"(?i)(?:.*+\n){0,200}?[ \t]*\*vertices\s+\d"),
    Format("itc2007", "itc2007.read", None, (".exam",), rb"\s*\[Exams: *\d+\]"),
    Format("gal", "gal.read", None, (".gal",), None, "gal.has_shape"),
    Format("gwt", "gwt.read", None, (".gwt", ".kwt"), None, "gwt.has_shape"),
    Format("tgf", "tgf.read", None, (".tgf",), None, "tgf.has_shape"),
    Format("lgl", "lgl.read", None, (".lgl",), None, "lgl.has_shape"),
    Format(
        "metis",
        "metis.read",
        "metis.write",
        (".metis", ".mgraph"),
        None,
        "metis.has_shape",
        first_number=1,
    ),
    # Tables, named by what separates their cells.
    Format("edgelist", _TABLE, "write_table.write_edgelist", holds_tables=True),
    Format("csv", _TABLE, "write_table.write_csv", holds_tables=True),
    Format("tsv", _TABLE, "write_table.write_tsv", holds_tables=True),
    # Tables, named by their layout.
    Format("edges", _TABLE, None, (".edges", ".edgelist", ".el"), holds_tables=True),
    Format("adjlist", _TABLE, "write_table.write_adjlist", (".adjlist",), holds_tables=True),
    Format("matrix", _TABLE, "write_table.write_matrix", first_number=1, holds_tables=True),
    Format("enrolments", _TABLE, holds_tables=True),
    Format("rosters", _TABLE, holds_tables=True),
    Format("resources", _TABLE, holds_tables=True),
    Format("intervals", _TABLE, holds_tables=True),
    Format("ticks", _TABLE, holds_tables=True),
    Format("groups", _TABLE, None, (".stu",), holds_tables=True),
)
FORMATS = {row.name: row for row in _ROWS}
WRITABLE = [row.name for row in _ROWS if row.writer]
TABLES = [row.name for row in _ROWS if row.reader == _TABLE]
DELIMITED = ("edgelist", "csv", "tsv")
LAYOUTS = [name for name in TABLES if name not in DELIMITED]


def load(function: str) -> Any:
    module, _, name = function.rpartition(".")
    return getattr(import_module(f"cgatools.formats.{module}"), name)
