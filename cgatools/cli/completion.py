"""Tab completion for every command, as one script that shtab writes. No Tab starts Python."""

from __future__ import annotations

import shlex
from importlib import import_module

import shtab

from cgatools.cli.options import Parser

MODULES = ("solve", "show", "check", "graph", "color", "pool", "master", "price", "dive")
_PATHS = {"GRAPH": shtab.FILE, "FILE": shtab.FILE, "OLD": shtab.FILE, "DIR": shtab.DIRECTORY}
"""What to complete, by the word that stands for the value in the help."""


def script(shell: str) -> str:
    parsers = [import_module(f"cgatools.cli.{name}").make_parser() for name in MODULES]
    text = "\n".join(shtab.complete(_annotated(parser), shell) for parser in parsers)
    # shtab's script for zsh registers itself only inside eval. This lets it be sourced too.
    return f"eval {shlex.quote(text)}\n" if shell == "zsh" else f"{text}\n"


def _annotated(parser: Parser) -> Parser:
    for option in parser.options.values():
        action = option.action
        word = action.metavar[0] if isinstance(action.metavar, tuple) else action.metavar
        if option.names:
            action.choices = list(option.names())
        elif word in _PATHS:
            action.complete = _PATHS[word]  # type: ignore[attr-defined]
    return parser
