"""Why fewer colors cannot work: each kind of certificate in plain words."""

from __future__ import annotations

from typing import cast

from cgatools.errors import counted, printable
from cgatools.graph.anchors import anchored_names
from cgatools.graph.graph import Graph
from cgatools.graph.names import Name
from cgatools.problem.background import Background
from cgatools.problem.problem import MOST_NAMED, Problem
from cgatools.records.types import (
    Anchored,
    Banded,
    Bound,
    Branch,
    Clique,
    Enumeration,
    Exhaustion,
    Mycielski,
    Refutation,
    Span,
    Tree,
    Weights,
)
from cgatools.report.blocks import Block, Listing, Note, Table
from cgatools.report.culprits import at_one_moment, blame, rule_remarks
from cgatools.report.round_table import decimal
from cgatools.report.wording import Namer


def explain(bound: Bound, namer: Namer) -> list[Block]:
    """Return the argument that the bound's record makes. Nothing here checks it."""
    sentence = blame(namer.problem, bound)
    blocks = [Note(sentence)] if sentence else _argument(bound, namer)
    return [*blocks, *map(Note, rule_remarks(namer.problem, bound))]


def _argument(bound: Bound, namer: Namer) -> list[Block]:
    reach, fewer = bound.lower, namer.problem.counted_colors(bound.lower - 1)
    match certificate := bound.certificate:
        case Clique(vertices):
            reach, blocks = len(set(vertices)), _clique(vertices, namer)
        case Weights():
            reach, blocks = certificate.lower, _weights(certificate, namer)
        case Mycielski(clique, steps):
            reach, blocks = len(set(clique)) + len(steps), _mycielski(certificate, namer)
        case Tree():
            blocks = _tree(certificate, fewer, namer)
        case Refutation():
            blocks = _refutation(certificate, fewer, namer)
        case Enumeration():
            blocks = _enumeration(certificate, fewer, namer)
        case Exhaustion(vertices):
            text = f"A search tried every way to give these {namer.noun} {fewer}, and none will do:"
            blocks = [Note(text), namer.listing(vertices)]
        case Span():  # Under rules, ``blame`` has the words for it.
            blocks = [Note("The gaps between these spread their colors so far:")]
            blocks.append(namer.listing([v for v, _ in certificate.widths]))
        case Banded(width, inner):
            text = (
                f"Any two {namer.noun} that clash lie at least {width:,} apart, and {fewer} have "
                f"no {inner.lower:,} so far from each other. Even without gaps it takes that many:"
            )
            blocks = [Note(text), *_argument(inner, namer)]
        case Anchored(colors, inner):
            blocks = _anchored(colors, inner, namer)
        case None:
            blocks = [Note(_bare(bound, fewer, namer))]
    if reach < bound.lower:
        gap = f"This argument reaches only {reach:,}, not the {bound.lower:,} that is claimed."
        blocks.append(Note(gap, "alarm"))
    return blocks


def as_sentences(blocks: list[Block]) -> str:
    """Return an argument as plain text. A table becomes a list."""
    parts = []
    for block in blocks:
        if isinstance(block, Table):
            rows = [", ".join(map("{} {}".format, block.headings[:2], row)) for row in block.rows]
            parts.append(
                "; ".join(rows) + f"; and {block.hidden:,} more" * bool(block.hidden) + "."
            )
        elif isinstance(block, Listing):
            parts.append(" ".join(block.pieces()) + ".")
        elif isinstance(block, Note):
            parts.append(block.text)
    return " ".join(parts)


def _clique(vertices: list[int], namer: Namer) -> list[Block]:
    if len(vertices) < 2:
        return [Note("A graph with any vertex at all needs a color.")]
    if sentence := at_one_moment(namer.problem, vertices):
        note = Note(f"{sentence}, so each needs a {namer.problem.color_noun} of its own.")
        return [note] if len(vertices) <= MOST_NAMED else [note, namer.listing(vertices)]
    if len(vertices) == 1:
        return [Note(f"Even one {namer.item} needs a {namer.problem.color_noun}.")]
    text = (
        f"These {len(vertices):,} {namer.noun} all clash with each other (a clique), "
        f"so each needs a {namer.problem.color_noun} of its own:"
    )
    return [Note(text), namer.listing(vertices)]


def _weights(certificate: Weights, namer: Namer) -> list[Block]:
    weighted = sorted((pair for pair in certificate.weights if pair[1]), key=lambda pair: -pair[1])
    heaviest, lower, color = certificate.heaviest, certificate.lower, namer.problem.color_noun
    clash = "a clash or an overflow" if certificate.capped else "a clash"
    several = certificate.demanded is not None
    if weighted and weighted[0][1] == weighted[-1][1]:
        most, places = heaviest // weighted[0][1], certificate.total // weighted[0][1]
        if odd_set := _odd_set([v for v, _ in weighted], places, most, lower, namer):
            return odd_set
        due = f", and their demands add up to {places:,}" * several
        text = (
            f"No {color} can hold more than {most:,} of these {namer.some(len(weighted))} "
            f"without {clash}{due}, "
            f"so they need at least {namer.problem.counted_colors(lower)}:"
        )
        return [Note(text), namer.listing([v for v, _ in weighted])]
    times = ", each times its demand," * several
    text = (
        f"Give {namer.some(len(weighted))} the weights below. No {color} can "
        f"carry more than 1 in all without {clash}. The weights{times} add up to "
        f"{_quotient(certificate)}, "
        f"so it takes at least {namer.problem.counted_colors(lower)} to carry them."
    )
    shown, hidden = namer.top(weighted)
    rows = [(namer.name(v), decimal(weight / heaviest, 4), f"{weight:,}") for v, weight in shown]
    headings = namer.item, "weight", f"exactly, in {counted(heaviest, 'part')}"
    return [Note(text), Table("", headings, "<>>", rows, hidden)]


def _odd_set(edges: list[int], count: int, most: int, lower: int, namer: Namer) -> list[Block]:
    made = namer.problem.background.construction
    if made is None or made.ends is None:
        return []
    tails, heads = made.ends
    names = {}
    for e in edges:  # The graph's own names may be a Python caller's objects.
        pair = cast("tuple[Name, Name]", namer.problem.graph.names[e])
        names.update({int(tails[e]): pair[0], int(heads[e]): pair[1]})
    if len(names) // 2 != most:
        return []
    text = (
        f"These {len(names):,} vertices have {counted(count, 'edge')} among them. "
        f"One color can hold only {most:,} of those without two at one vertex,"
        f" so they need at least {namer.problem.counted_colors(lower)}:"
    )
    ends = _naming([names[v] for v in sorted(names)], namer)
    return [Note(text), ends.listing(range(len(names)))]


def _naming(names: list[Name], namer: Namer) -> Namer:
    """Return a namer like this one, for other vertices."""
    graph = Graph.from_edges(len(names), [], [], names)
    return Namer(Problem(graph, background=Background(namer.noun)), namer.room)


def _quotient(certificate: Weights) -> str:
    """Return total / heaviest, with enough digits that rounding it up gives the bound."""
    text = f"{certificate.ratio:.4f}".rstrip("0").rstrip(".")
    return f"just over {text}" if float(text) <= certificate.lower - 1 else text


def _mycielski(certificate: Mycielski, namer: Namer) -> list[Block]:
    start = len(certificate.clique)
    text = (
        "Each step below forces one more color (Mycielski's construction). It gives every vertex "
        "so far a shadow that clashes with that vertex's neighbors, and adds an apex that clashes "
        "with every shadow. If no new color were needed, each vertex of the apex's color could "
        "take its shadow's, and the step before would have had a color to spare."
    )
    steps, hidden = namer.top(certificate.steps)
    rows = [
        (str(number), namer.name(step.apex), f"{len(step.shadows):,}", f"{start + number:,}")
        for number, step in enumerate(steps, 1)
    ]
    opening = f"Start from {namer.some(start)}, each clashing with the others:"
    table = Table("", ("step", "apex", "shadows", "colors needed"), "><>>", rows, hidden)
    return [Note(opening), namer.listing(certificate.clique), Note(text), table]


def _tree(tree: Tree, fewer: str, namer: Namer) -> list[Block]:
    leaves = sum(not isinstance(node, Branch) for node in tree.nodes)
    text = (
        f"Two {namer.noun} either share a {namer.problem.color_noun} or do not. Splitting on such "
        "pairs, again and again, gives cases that cover every possible coloring. In each case, "
        f"some weights on the {namer.noun} add up to more than {fewer} can carry. "
    )
    if tree.file:
        text += f"The cases are in {printable(tree.file)}."
    else:
        text += f"The record lists {counted(leaves, 'case')}."
    return [Note(text), *_core(tree.vertices, namer)]


def _refutation(refutation: Refutation, fewer: str, namer: Namer) -> list[Block]:
    text = (
        f"The question whether {fewer} can do was written as a logical formula, and a SAT solver "
        "derived a contradiction from it."
    )
    if refutation.encoding == "assignment" and refutation.clique > 1:
        text += (
            f" The colors of {refutation.clique:,} {namer.noun} that all clash were fixed first, "
            "which loses nothing."
        )
    text += f" Each step of the derivation is in {printable(refutation.file)} (DRAT)."
    return [Note(text), *_core(refutation.vertices, namer)]


def _enumeration(certificate: Enumeration, fewer: str, namer: Namer) -> list[Block]:
    text = (
        f"Under the weights in the record, {fewer} could carry all the {namer.noun} only if each "
        f"{namer.problem.color_noun} held a nearly heaviest set of them. A search listed every "
        "such set, and found no way to cover them all with so few."
    )
    return [Note(text), *_core([v for v, _ in certificate.weights.weights], namer)]


def _anchored(colors: list[int], inner: Bound, namer: Namer) -> list[Block]:
    text = (
        "Add a vertex for each color, which clashes with the other colors and with whatever cannot "
        f"take it. That graph needs more than {counted(len(colors), 'color')}:"
    )
    with_anchors = _naming(anchored_names(namer.problem.graph.names, colors), namer)
    return [Note(text), *_argument(inner, with_anchors)]


def _core(vertices: list[int], namer: Namer) -> list[Block]:
    if len(vertices) >= namer.problem.graph.n:
        return []
    text = f"The argument needs only {namer.some(len(vertices))}:"
    return [Note(text), namer.listing(vertices)]


def _bare(bound: Bound, fewer: str, namer: Namer) -> str:
    if bound.method == "result":
        return (
            f"The result says that {fewer} cannot do, but no bound record here says why. "
            "Name the whole file that it came from."
        )
    return (
        f'The record says that the method "{namer.text(bound.method)}" ruled out {fewer}, but it '
        "carries no certificate that this version knows. You have only the solver's word, and "
        "cga-check will not count it. cga-solve --proof DIR keeps the large certificates."
    )
