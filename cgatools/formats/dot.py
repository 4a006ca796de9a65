"""Graphviz's DOT language, by the grammar at graphviz.org/doc/info/lang.html.

The parser is our own because pydot's takes a second for a thousand edges, and twice as long for
each level of braces.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import pairwise, product
from typing import NamedTuple

from cgatools.errors import InputError, excerpt
from cgatools.formats.names import as_name
from cgatools.formats.nodes import Nodes
from cgatools.formats.source import Parsed, Source
from cgatools.graph import limits
from cgatools.graph.names import Name

KEYWORDS = {"strict", "graph", "digraph", "subgraph", "node", "edge"}
LETTER = r"A-Za-z_\x80-\U0010ffff"
TOKEN = re.compile(
    r"(?P<blank>[ \t\n\f]+|(?://|#).*|/\*[\s\S]*?\*/)"
    r"|(?P<sign>--|->|[{}\[\]=;,:+<])"
    rf"|(?P<bare>[{LETTER}][{LETTER}0-9]*|-?(?:\.[0-9]+|[0-9]++(?:\.[0-9]*+)?+)(?![{LETTER}.]))"
    r'|"(?P<quoted>(?:[^"\\]++|\\[\s\S])*+)"'
)
ANGLES = re.compile("[<>]")
Members = dict[Name, None]


class Token(NamedTuple):
    """``kind`` is "id", "html" or "end", or else the keyword or the sign itself."""

    kind: str
    text: str
    line: int


def _tokens(source: Source) -> Iterator[Token]:
    text, at, line = source.decode(source.text), 0, 1
    while at < len(text):
        if not (match := TOKEN.match(text, at)):
            found = excerpt(text[at : at + 60].partition("\n")[0])
            raise source.error(f"not valid DOT: {found} needs quotes, or is cut off", line)
        end, word = match.end(), match[0]
        if word == "<":
            end = _html_end(source, text, at, line)
            yield Token("html", text[at + 1 : end - 1], line)
        elif match.lastgroup == "quoted":
            yield Token("id", match["quoted"].replace("\\\n", "").replace('\\"', '"'), line)
        elif match.lastgroup != "blank":
            named = match.lastgroup == "bare" and word.lower() not in KEYWORDS
            yield Token("id" if named else word.lower(), word, line)
        at, line = end, line + text.count("\n", at, end)
    yield Token("end", "the end of the file", line)


def _html_end(source: Source, text: str, start: int, line: int) -> int:
    depth = 0
    for angle in ANGLES.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise source.error("not valid DOT: a < is not closed", line)


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.nodes = Nodes(source, one_if_missing=True)
        self.subgraphs: dict[tuple[str, ...], Members] = {}
        self.anonymous = 0
        self.defaults: dict[tuple[str, ...], dict[str, str]] = {}
        """The attributes that each subgraph gives to the edges that follow in it."""
        self.is_strict = self.is_directed = False
        self.stated: dict[object, dict[str, str]] = {}
        self.tokens = _tokens(source)
        self.next = next(self.tokens)

    def take(self, *kinds: str) -> Token | None:
        token = self.next
        if token.kind not in kinds:
            return None
        self.next = next(self.tokens)
        return token

    def unexpected(self, wanted: str) -> InputError:
        cause = f"not valid DOT: expected {wanted}, found {excerpt(self.next.text)}"
        return self.source.error(cause, self.next.line)

    def identifier(self) -> str:
        pieces = []
        while True:
            if (token := self.take("id", "html")) is None:
                raise self.unexpected("a name")
            pieces.append(token.text)
            if not self.take("+"):
                return "".join(pieces)

    def graph(self) -> None:
        self.is_strict, self.is_directed = bool(self.take("strict")), self.next.kind == "digraph"
        if not self.take("graph", "digraph"):
            raise self.unexpected("graph or digraph")
        if self.next.kind != "{":
            self.identifier()
        self.block(())
        self.take(";")
        if self.next.kind != "end":
            raise self.unexpected("the end, since only one graph is read")

    def block(self, path: tuple[str, ...]) -> Members:
        """Return the nodes of the subgraph, with those it got when it was opened before."""
        if len(path) > limits.NESTING:
            cause = f"nested deeper than the limit of {limits.NESTING} levels"
            raise self.source.error(cause, self.next.line)
        if not self.take("{"):
            raise self.unexpected("{")
        members = self.subgraphs.setdefault(path, {})
        while not self.take("}"):
            if self.take("edge"):
                self.defaults.setdefault(path, {}).update(self.attributes())
            elif self.take("graph", "node"):
                self.attributes()
            elif not self.take(";"):
                self.statement(path, members)
        return members

    def statement(self, path: tuple[str, ...], members: Members) -> None:
        plain, line = self.next.kind in ("id", "html"), self.next.line
        chain = [self.operand(path)]
        if plain and self.take("="):
            self.identifier()
            return
        while self.take("--", "->"):
            chain.append(self.operand(path))
        attributes = self.attributes()
        for operand in chain:
            members.update(operand)
            for node in operand:
                self.nodes.mention(node)
        if plain and len(chain) == 1 and "label" in attributes:
            for node in chain[0]:
                label = attributes["label"].replace("\\N", str(node))
                self.nodes.labels[node] = re.sub(r"\\[nlr]", " ", label)
        if len(chain) > 1 and attributes.get("style", "").startswith("invis"):
            self.source.warn("an invisible edge is an edge too", line)
        for tails, heads in pairwise(chain):
            count = len(self.nodes.ends) // 2 + len(tails) * len(heads)
            limits.check_size(0, count, self.source.file, line)
            for u, v in product(tails, heads):
                self.edge(u, v, path, attributes, line)

    def edge(self, u: Name, v: Name, path: tuple[str, ...], own: dict[str, str], line: int) -> None:
        data: dict[str, str] = {}
        for depth in range(len(path) + 1 if self.defaults else 0):
            data |= self.defaults.get(path[:depth], {})
        data |= own
        if self.is_strict and self.source.hints.weights is not None:
            # There, to state an edge again changes its attributes, and adds no second one.
            first = self.stated.setdefault((u, v) if self.is_directed else frozenset((u, v)), data)
            if first is not data:
                first |= own
                return
        self.nodes.ends += u, v
        self.nodes.weigh(data, line)

    def operand(self, path: tuple[str, ...]) -> Members:
        """Return the nodes on one side of an edge: a subgraph's, or a list of names."""
        if self.take("subgraph") or self.next.kind == "{":
            self.anonymous += 1
            name = f"\0{self.anonymous}" if self.next.kind == "{" else self.identifier()
            return self.block((*path, name))
        found: Members = {}
        while not found or self.take(","):
            found[as_name(self.identifier())] = None
            while self.take(":"):  # A port.
                self.identifier()
        return found

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.take("["):
            while not self.take("]"):
                key = self.identifier()
                if self.take("="):
                    html, value = self.next.kind == "html", self.identifier()
                    found[key] = " ".join(re.sub("<[^<>]*>", " ", value).split()) if html else value
                self.take(";", ",")
        return found


def read(source: Source) -> Parsed:
    parser = _Parser(source)
    parser.graph()
    return parser.nodes.assemble()
