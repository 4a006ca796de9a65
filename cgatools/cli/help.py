"""Lays out ``--help``, which fits a small terminal, and ``--help-all``."""

from __future__ import annotations

from argparse import Action
from collections.abc import Iterator
from textwrap import wrap
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cgatools.cli.options import Option, Parser

WIDTH = 80
INDENT = 24
"""Where descriptions begin. ``--time-limit SECONDS`` just fits before it."""


def short_help(parser: Parser) -> str:
    """Return the arguments and the options that most runs need, with one line for each."""
    lines = []
    for option in parser.common_options():
        line = _label(option.action).ljust(INDENT) + option.meaning
        longer = f"{line} (default: {option.default})"
        lines.append(longer if option.default and len(longer) <= WIDTH else line)
    return _page(parser, [lines])


def full_help(parser: Parser) -> str:
    sections = [
        [f"{title}:", *(line for option in options for line in _in_full(option))]
        for title, options in parser.sections.items()
    ]
    return _page(parser, [*sections, ["An option that takes no value is off unless it is given."]])


def _in_full(option: Option) -> Iterator[str]:
    action = option.action
    text = ". ".join(filter(None, [option.meaning, option.details]))
    if option.names:
        text += f". Choices: {', '.join(option.names())}"
    if option.default or (action.option_strings and action.nargs != 0):
        default = option.default or "none"
        text += f" (default:\N{NO-BREAK SPACE}{default})"
    margin = _label(action)
    for line in wrap(text, WIDTH - INDENT, break_on_hyphens=False):
        yield f"{margin} ".ljust(INDENT) + line.replace("\N{NO-BREAK SPACE}", " ")
        margin = ""


def _label(action: Action) -> str:
    values = action.metavar if isinstance(action.metavar, tuple) else [action.metavar]
    return "  " + " ".join(filter(None, [", ".join(action.option_strings), *values]))


def _page(parser: Parser, sections: list[list[str]]) -> str:
    opening = [parser.format_usage().rstrip(), *wrap(parser.description or "", WIDTH)]
    example = ["example:", *(f"  {line}" for line in parser.example.splitlines())]
    return "\n\n".join("\n".join(lines) for lines in [opening, *sections, example]) + "\n"
