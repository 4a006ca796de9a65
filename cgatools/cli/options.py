"""The options that mean the same in every command."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from typing import Any, NoReturn

from cgatools import __version__
from cgatools.budget import available_cores
from cgatools.errors import printable
from cgatools.formats.amounts import may_be_thousands, parse_amount
from cgatools.formats.catalog import FORMATS
from cgatools.formats.hints import DATE_ORDERS, DURATIONS, ITEMS
from cgatools.problem.catalog import COSTS, OPTIONS
from cgatools.problem.rule import NumberRule

RULES = (*OPTIONS, "balance", "minimize", "penalties")
SHORT = (
    "--format",
    "--fields",
    "--sheet",
    "--items",
    "--palette",
    "--preset",
    "--capacity",
    "--minimize",
)
"""Of the options for reading and for rules, those that ``--help`` shows."""


def whole(least: int, most: int = 2**31 - 1) -> Callable[[str], int]:
    """Return an argument type for whole numbers in a range."""

    def parse(text: str) -> int:
        try:
            if least <= (value := int(text)) <= most:
                return value
        except ValueError:
            pass
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from {least} to {most}")

    return parse


def positive(text: str) -> float:
    try:
        if 0 < (value := float(text)) < math.inf:
            return value
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0")


def amount(text: str) -> Fraction:
    if may_be_thousands(text):
        raise argparse.ArgumentTypeError(f"write {text!r} with a decimal point, or with no comma")
    if not (value := parse_amount(text.strip())) or value >= 2**53:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number above 0 and below 2^53")
    return value


def columns(text: str) -> tuple[str, ...]:
    import csv

    fields = [field.strip() for field in next(csv.reader([" ".join(text.splitlines())]), [])]
    if not fields or not all(fields):
        raise argparse.ArgumentTypeError(f"{text!r} is not columns, as in student,exam or 1,3-5")
    return tuple(fields)


def encoding(text: str) -> str:
    try:
        "a".encode(text)
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a text encoding") from None
    return text


def _amounts(text: str) -> list[Fraction]:
    found = [parse_amount(word.strip()) for word in text.split(",")]
    if None in found:
        raise argparse.ArgumentTypeError(f"{text!r} is not numbers from 0 up, as in 16,8,4,2,1")
    return [number for number in found if number is not None]


def _whole_amount(text: str) -> Fraction:
    return Fraction(whole(1)(text))


class _HelpAll(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        assert isinstance(parser, Parser)
        print(parser.format_help(everything=True), end="")
        parser.exit()


class Parser(argparse.ArgumentParser):
    """``TOOL [options] GRAPH [FILE...]``, with the shared options already added.

    ``files`` says what the FILEs hold. If it is None, there are none and GRAPH is optional.
    """

    def __init__(
        self, tool: str, description: str, files: str | None, example: str, is_filter: bool = False
    ) -> None:
        super().__init__(
            prog=tool,
            usage="%(prog)s [options] " + ("[GRAPH]" if files is None else "GRAPH [FILE...]"),
            description=description,
            epilog=f"example:\n  {example}",
            formatter_class=partial(
                argparse.RawDescriptionHelpFormatter, max_help_position=26, width=100
            ),
            add_help=False,
            allow_abbrev=False,  # An abbreviation would break when an option is added.
        )
        self.is_filter = is_filter
        """Whether it reads records from stdin when no FILE is named."""
        self._rare: list[argparse.Action] = []
        self._lists: list[tuple[argparse.Action, str]] = []
        graph = "a graph file, or - for stdin"
        if files is None:
            self.add_argument("graph", metavar="GRAPH", nargs="?", help=graph)
        else:
            self.add_argument("graph", metavar="GRAPH", help=graph)
            files += " (default: stdin)" * is_filter
            self.add_argument("files", metavar="FILE", nargs="*", default=[], help=files)
        shared = self.add_argument_group("shared options (and -h, --help, --version)")
        add = shared.add_argument
        add("--seed", type=whole(0, 2**63 - 1), default=1, metavar="N", help="default: 1")
        add("--time-limit", type=positive, metavar="SECONDS", help="counted from process start")
        add("--threads", type=whole(1), default=available_cores(), metavar="N", help="default: all")
        add("-o", "--output", metavar="FILE", help="write here, whole or not at all")
        add("--quiet", action="store_true", help="no progress or summary on stderr")
        add("--version", action="version", version=f"{tool} {__version__}", help=argparse.SUPPRESS)
        add("-h", "--help", action="help", help=argparse.SUPPRESS)
        add("--help-all", action=_HelpAll, nargs=0, help="list every option for reading and rules")
        self._add_reading()
        self._add_rules()
        self._add_costs()

    def _group(self, title: str) -> Callable[..., None]:
        group = self.add_argument_group(title)

        def add(option: str, **settings: Any) -> None:
            action = group.add_argument(option, **settings)
            self._rare += [action] * (option not in SHORT)

        return add

    def format_help(self, everything: bool = False) -> str:
        for action in () if everything else self._rare:
            action.help = argparse.SUPPRESS
        for action, names in self._lists:
            action.help = f"{action.help}: {names if everything else 'see --help-all'}"
        return super().format_help()

    def add_list(self, option: str, names: Iterable[str], meaning: str, **settings: Any) -> None:
        """Add an option whose values are too many for ``--help``."""
        self._lists.append((self.add_argument(option, help=meaning, **settings), ", ".join(names)))

    def _add_reading(self) -> None:
        """Add an option for each field of ``Hints``."""
        add = self._group("reading the graph (later commands take these from the records)")
        add("--format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))
        add("--fields", type=columns, metavar="A,B", help="a table's columns, by name or number")
        add("--sheet", metavar="NAME", help="a workbook's sheet, by name or number")
        items = "color the edges, or a matrix's columns or rows; default: vertices"
        add("--items", choices=ITEMS, default=ITEMS[0], metavar="WHAT", help=items)
        add("--distance", type=whole(1), default=1, metavar="D", help="those within D steps clash")
        add("--header", action=argparse.BooleanOptionalAction, help="is the first row a header?")
        add("--transpose", action="store_true", help="swap a table's rows and columns")
        add("--split", metavar="SIGNS", help="what stands between the names in a cell")
        add("--no-split", dest="split", action="store_const", const="", help="a cell is one name")
        add("--missing", action="append", metavar="TEXT", help="what stands for an empty cell")
        add("--dates", choices=DATE_ORDERS, metavar="ORDER", help=" or ".join(DATE_ORDERS))
        unit = "the last field is a duration, in minutes, hours, days, ..."
        add("--duration", choices=DURATIONS, metavar="UNIT", help=unit)
        add("--ids", action="store_true", help="name vertices by id, though they have labels")
        add("--encoding", type=encoding, metavar="NAME", help="such as cp1250; default: UTF-8")
        add("--allow-truncated", action="store_true", help="accept fewer edges than declared")
        add("--allowed-from-graph", action="store_true", help="DIMACS f lines are allowed colors")
        add("--gaps-from-graph", action="store_true", help="DIMACS lines e U V GAP give gaps")
        add("--demands-from-graph", action="store_true", help="DIMACS lines n V COUNT are demands")
        add("--repeats", action="store_true", help="an edge that is listed n times takes n colors")

    def _add_rules(self) -> None:
        add = self._group("rules (later commands take these from the records)")
        for name, kind in OPTIONS.items():
            if issubclass(kind, NumberRule):
                number = _whole_amount if kind.whole else amount
                add(f"--{name}", type=number, metavar=kind.metavar, help=kind.help)
            else:
                add(f"--{name}", action="append", metavar="FILE", help=kind.help)
        add(
            "--balance",
            action="store_true",
            help="even out the loads, never at the cost of a color",
        )

    def _add_costs(self) -> None:
        add = self._group("making the best of K colors")
        costs = ", ".join(COSTS)
        add("--minimize", choices=COSTS, metavar="COST", help=f"{costs}; with -k K or a palette")
        penalties = "of proximity, for colors 1, 2, ... apart; default: 16,8,4,2,1"
        add("--penalties", type=_amounts, default=(), metavar="A,B", help=penalties)
        add("--weights", metavar="COLUMN", help="the column or attribute with the edges' weights")
        self._colors = self.add_argument(
            "-k", "--colors", type=whole(1), metavar="K", help="the colors of --minimize"
        )
        self._rare.append(self._colors)

    def add_colors(self, meaning: str) -> None:
        """Say what -k means to this command where no cost is minimized."""
        self._colors.help = meaning
        self._rare.remove(self._colors)

    @property
    def has_own_colors(self) -> bool:
        return self._colors not in self._rare

    def add_effort(self) -> None:
        meaning = "stop after this much counted work, in about seconds of one core"
        self.add_argument("--effort", type=positive, metavar="X", help=meaning)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")
