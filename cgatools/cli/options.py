"""The options that mean the same in every command."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any, NoReturn

from cgatools import __version__
from cgatools.budget import available_cores
from cgatools.cli.values import (
    amount,
    amounts,
    columns,
    encoding,
    one_of,
    positive,
    whole,
    whole_amount,
)
from cgatools.errors import nearest, printable
from cgatools.formats.catalog import FORMATS
from cgatools.formats.hints import DATE_ORDERS, DURATIONS, ITEMS
from cgatools.problem.catalog import COSTS, OPTIONS
from cgatools.problem.rule import NumberRule

RULES = (*OPTIONS, "balance", "minimize", "penalties")
SHELLS = ("bash", "zsh", "fish")

# The headings of --help-all.
ARGUMENTS, OWN, SHARED = "arguments", "options of this command", "options of every command"
READING = "reading the graph (later commands take these from the records)"
RULING = "rules (later commands take these from the records)"
COSTING = "making the best of K colors"


def printing(text: Callable[[Any], str]) -> type[argparse.Action]:
    """Return an action that writes a text, made from the option's value, and ends the command."""

    class Print(argparse.Action):
        def __call__(self, parser: Any, _: Any, value: Any, option_string: Any = None) -> None:
            data = text(value).encode()
            try:
                with suppress(BrokenPipeError), open(1, "wb", closefd=False) as stream:
                    stream.write(data)
            except OSError as error:
                parser.exit(1, f"{parser.prog}: stdout: {error.strerror}\n")
            parser.exit()

    return Print


def _completion(shell: str) -> str:
    from cgatools.cli.completion import script

    return script(shell)


@dataclass(eq=False)
class Option:
    """An option or argument, and what the help says of it."""

    action: argparse.Action
    details: str
    """What ``--help-all`` adds to the one line of ``meaning``."""
    default: str
    """In words. If empty, there is none."""
    names: Callable[[], Collection[str]] | None
    """Lists its values. It is called only for help and completion, so it may import."""

    @property
    def meaning(self) -> str:
        return self.action.help or ""


class Parser(argparse.ArgumentParser):
    """``TOOL [options] GRAPH [FILE...]``, with the shared options already added.

    ``files`` says what the FILEs hold. If it is None, there are none and GRAPH is optional.
    ``common`` names the options that ``--help`` shows, with blanks between them.
    """

    def __init__(
        self,
        tool: str,
        description: str,
        files: str | None,
        example: str,
        common: str = "",
        is_filter: bool = False,
    ) -> None:
        super().__init__(
            prog=tool,
            usage="%(prog)s [options] " + ("[GRAPH]" if files is None else "GRAPH [FILE...]"),
            description=description,
            add_help=False,
            allow_abbrev=False,  # An abbreviation would break when an option is added.
        )
        self.example, self._common = example, common.split()
        self.is_filter = is_filter
        """Whether it reads records from stdin when no FILE is named."""
        self.has_own_colors = False
        """Whether -k means something to it where no cost is minimized."""
        self.options: dict[str, Option] = {}
        self.sections: dict[str, list[Option]] = {
            title: [] for title in (ARGUMENTS, OWN, SHARED, READING, RULING, COSTING)
        }
        add = partial(self.add, section=ARGUMENTS)
        graph = "a graph, table or workbook; - is standard input"
        add("graph", graph, metavar="GRAPH", nargs="?" if files is None else None)
        if files is not None:
            unset = "standard input" * is_filter
            add("files", files, metavar="FILE", nargs="*", default=[], unset=unset)
        self._add_shared()
        self._add_reading()
        self._add_rules()
        self._add_costs()

    def add(
        self,
        spellings: str,
        meaning: str,
        details: str = "",
        *,
        unset: str = "",
        names: Callable[[], Collection[str]] | None = None,
        section: str = OWN,
        within: Any = None,
        **settings: Any,
    ) -> None:
        """Add an option, such as ``"-o --output"``. Without a ``metavar`` it takes no value.

        ``meaning`` fits one line of ``--help``. ``unset`` says what holds without the option, where
        the ``default`` does not. ``within`` is a group of options that exclude each other.
        """
        if "metavar" not in settings:
            settings.setdefault("action", "store_true")
        if values := settings.get("choices"):
            settings["type"], names = partial(one_of, values), lambda: values
        action = (within or self).add_argument(*spellings.split(), help=meaning, **settings)
        option = Option(action, details, unset or str(settings.get("default") or ""), names)
        self.options |= dict.fromkeys(spellings.split(), option)
        self.sections[section].append(option)

    def _add_shared(self) -> None:
        add = partial(self.add, section=SHARED)
        add(
            "--time-limit",
            "stop after this long",
            "The time counts from the start of the process, and the best so far is written",
            type=positive,
            metavar="SECONDS",
        )
        add(
            "--seed",
            "the seed of all random choices",
            type=whole(0, 2**63 - 1),
            default=1,
            metavar="N",
        )
        add(
            "--threads",
            "use at most N threads",
            type=whole(1),
            default=available_cores(),
            unset="one for each core",
            metavar="N",
        )
        add(
            "-o --output",
            "write to this file",
            "After an error the file is as it was",
            unset="standard output",
            metavar="FILE",
        )
        add("--quiet", "show no progress or summary", "Errors and serious warnings still appear")
        add(
            "--completion",
            "print a script for tab completion",
            "It serves all the commands",
            action=printing(_completion),
            choices=SHELLS,
            metavar="SHELL",
        )
        for spellings, meaning, text in (
            ("--version", "print the version number", lambda _: f"{self.prog} {__version__}\n"),
            ("-h --help", "show the options that most runs need", lambda _: self.format_help()),
            ("--help-all", "show every option in full", lambda _: self.format_help(True)),
        ):
            add(spellings, meaning, action=printing(text), nargs=0)

    def _add_reading(self) -> None:
        """Add an option for each field of ``Hints``."""
        add, guessed = partial(self.add, section=READING), "detected"
        add(
            "--format",
            "read the file in this format",
            choices=FORMATS,
            unset=guessed,
            metavar="NAME",
        )
        add(
            "--fields",
            "the columns of a table to read",
            "Give headings, or numbers from 1, as in student,exam or 1,3-5",
            type=columns,
            unset=guessed,
            metavar="A,B",
        )
        add("--sheet", "the sheet to read, by name or number", unset=guessed, metavar="NAME")
        add(
            "--items",
            "color the vertices, edges, columns or rows",
            "Edges clash if they share an end, and a matrix's columns if they share a row",
            choices=ITEMS,
            default=ITEMS[0],
            metavar="WHAT",
        )
        add(
            "--distance",
            "items that are at most D steps apart clash",
            type=whole(1),
            default=1,
            metavar="D",
        )
        add("--header", "a table's first row names its columns", default=None, unset=guessed)
        add(
            "--no-header",
            "a table's first row is data",
            dest="header",
            action="store_false",
            default=None,
        )
        add("--transpose", "swap a table's rows and columns")
        add(
            "--split",
            "the signs between several names in one cell",
            "The words space, tab, newline and vs work too",
            unset=guessed,
            metavar="SIGNS",
        )
        add("--no-split", "each cell holds one name", dest="split", action="store_const", const="")
        add(
            "--missing",
            "a text that stands for an empty cell",
            "Repeat the option for several, or give '' for none",
            action="append",
            unset="the usual ones, such as N/A",
            metavar="TEXT",
        )
        add(
            "--dates",
            "how to read a date such as 01/02/2025",
            choices=DATE_ORDERS,
            unset=guessed,
            metavar="ORDER",
        )
        add(
            "--duration",
            "intervals have a duration in this unit, not an end",
            choices=DURATIONS,
            unset=guessed,
            metavar="UNIT",
        )
        add("--ids", "name vertices by their ids, though they have labels")
        add(
            "--encoding",
            "the text's encoding, such as cp1250",
            type=encoding,
            unset="Unicode, or else Windows-1252",
            metavar="NAME",
        )
        add("--allow-truncated", "accept a file with fewer edges than it declares")
        add("--allowed-from-graph", "take allowed colors from a DIMACS file's f lines")
        add("--gaps-from-graph", "take gaps from a DIMACS file's lines 'e U V GAP'")
        add("--demands-from-graph", "take demands from a DIMACS file's lines 'n V COUNT'")
        add("--repeats", "an edge that is listed n times takes n colors", "It needs --items edges")

    def _add_rules(self) -> None:
        add = partial(self.add, section=RULING)
        for name, kind in OPTIONS.items():
            meaning, _, unset = kind.help.partition("; default: ")
            meaning, _, details = meaning.partition(". ")
            settings: dict[str, Any] = {"action": "append", "metavar": "FILE"}
            if issubclass(kind, NumberRule):
                settings = {
                    "type": whole_amount if kind.whole else amount,
                    "metavar": kind.metavar,
                }
            add(f"--{name}", meaning, details, unset=unset, **settings)
        add(
            "--balance",
            "make the colors' loads as even as can be found",
            "A color's load is the sum of its vertices' sizes. This never costs a further color",
        )

    def _add_costs(self) -> None:
        add = partial(self.add, section=COSTING)
        add(
            "--minimize",
            "with K colors, lower a cost such as clashes or proximity",
            "K is that of -k or of the palette. "
            + ". ".join(f"'{name}' adds up {kind.help}" for name, kind in COSTS.items()),
            choices=COSTS,
            unset="lower the number of colors",
            metavar="COST",
        )
        add(
            "-k --colors",
            "the number of colors for --minimize",
            type=whole(1),
            unset="the palette's",
            metavar="K",
        )
        add(
            "--penalties",
            "what proximity charges for colors 1, 2, ... apart",
            type=amounts,
            default=(),
            unset="16,8,4,2,1",
            metavar="A,B",
        )
        add(
            "--weights",
            "the column or attribute with the edges' weights",
            unset="the number of people that an edge's ends share, or else 1",
            metavar="COLUMN",
        )

    def add_colors(self, meaning: str, unset: str = "") -> None:
        """Say what -k means to this command where no cost is minimized."""
        option = self.options["--colors"]
        option.action.help, option.default = meaning, unset
        option.details = "With --minimize, K is the number of colors to use"
        self.sections[COSTING].remove(option)
        self.sections[OWN].append(option)
        self.has_own_colors = True

    def add_effort(self, unset: str) -> None:
        self.add(
            "--effort",
            "stop after about X seconds' worth of work",
            "Work is counted, not timed, so the run repeats exactly on any machine",
            type=positive,
            unset=unset,
            metavar="X",
        )

    def common_options(self) -> list[Option]:
        named = [self.options[name] for name in [*self._common, "--help-all"]]
        return self.sections[ARGUMENTS] + named

    def format_help(self, everything: bool = False) -> str:
        from cgatools.cli.help import full_help, short_help

        return full_help(self) if everything else short_help(self)

    def parse_intermixed_args(self, args: Any = None, namespace: Any = None) -> Any:
        """Name a misspelled option first: argparse would take its value for a file."""
        words = sys.argv[1:] if args is None else args
        for word in takewhile("--".__ne__, words):
            name = word.partition("=")[0]
            if name.startswith("--") and " " not in word and name not in self.options:
                known = [option[2:] for option in self.options if option.startswith("--")]
                near = nearest(name[2:], known)
                self.error(f"there is no option {name}" + f"; the nearest is --{near}" * bool(near))
        return super().parse_intermixed_args(args, namespace)

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)} (see {self.prog} --help)\n")
