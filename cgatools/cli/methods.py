"""The options and the report that concern the solver's methods."""

from __future__ import annotations

from argparse import ArgumentTypeError

from cgatools.budget import SECOND
from cgatools.cli.options import Parser
from cgatools.cli.session import Session
from cgatools.solver.catalog import METHODS, method_names
from cgatools.solver.portfolio import Account

_ROW = "{:<16} {:>8} {:>9} {:>6}"


def add_method_options(parser: Parser) -> None:
    parser.add(
        "--methods",
        "run only these searches",
        type=_methods,
        names=lambda: METHODS,
        unset="all that suit the problem",
        metavar="A,B",
    )
    parser.add("--stats", "show each search's work, and what it found")


def _methods(text: str) -> tuple[str, ...]:
    try:
        return method_names(text.split(","))
    except ValueError as error:
        raise ArgumentTypeError(str(error)) from None


def show_accounts(session: Session, accounts: dict[str, Account]) -> None:
    if session.options.stats:
        session.progress.warn(_ROW.format("method", "work, s", "colorings", "bounds"))
        for name, (work, colorings, bounds) in accounts.items():
            session.progress.warn(_ROW.format(name, f"{work / SECOND:.3f}", colorings, bounds))
