"""Draws a report as one HTML page that needs no other file and no network."""

from __future__ import annotations

import base64
import hashlib
from html import escape
from importlib.resources import files

from cgatools import __version__
from cgatools.report.blocks import (
    Bar,
    Block,
    Cell,
    Drawing,
    Facts,
    Listing,
    Note,
    Plot,
    Report,
    Section,
    Strip,
    Swatch,
    Table,
    Timetable,
    fill,
)
from cgatools.report.drawing import drawing_html
from cgatools.report.grid import timetable_html
from cgatools.report.plots import plot_html


def to_html(report: Report) -> str:
    style, script = (
        files("cgatools.report").joinpath(name).read_text("utf-8")
        for name in ("page.css", "page.js")
    )
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    numbered = list(enumerate(report.sections))
    links = "".join(f'<a href="#s{n}">{escape(section.title)}</a>' for n, section in numbered)
    sections = "\n".join(_section(n, section) for n, section in numbered)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escape(report.title)} - cgatools</title>
<style>{style}</style>
</head>
<body>
<header><h1>{escape(report.title)}</h1><p class="faint">{escape(report.subtitle)}</p>
<nav>{links}</nav></header>
<main>
{sections}
</main>
<footer class="faint">Written by cga-show {__version__}</footer>
<script>{script}</script>
</body>
</html>
"""


def _section(number: int, section: Section) -> str:
    blocks = "\n".join(map(_block, section.blocks))
    return f'<section id="s{number}"><h2>{escape(section.title)}</h2>\n{blocks}</section>'


def _block(block: Block) -> str:
    match block:
        case Note(text, tone):
            return f'<p class="{tone}">{escape(text)}</p>'
        case Listing():
            return f'<p class="names">{_content(block)}</p>'
        case Facts(figures):
            pairs = (f"<dt>{escape(k)}</dt><dd>{escape(v)}</dd>" for k, v in figures.items())
            return f"<dl>{''.join(f'<div>{pair}</div>' for pair in pairs)}</dl>"
        case Table():
            return _table(block) if block.rows else ""
        case Plot():
            return plot_html(block)
        case Drawing():
            return drawing_html(block)
        case Timetable():
            return timetable_html(block)


def _table(table: Table) -> str:
    sides = [' class="n"' if side == ">" else "" for side in table.align]
    head = "".join(
        f"<th{side}><button>{escape(heading)}</button></th>" if heading else "<td></td>"
        for heading, side in zip(table.headings, sides, strict=True)
    )
    body = "\n".join(
        "<tr>"
        + "".join(f"<td{side}>{_content(cell)}</td>" for cell, side in zip(row, sides, strict=True))
        + "</tr>"
        for row in table.rows
    )
    caption = f"<figcaption>{escape(table.caption)}</figcaption>" if table.caption else ""
    more = f"{len(table.rows):,} of {len(table.rows) + table.hidden:,} rows; --rows all gives all."
    kind = "listed" if isinstance(table.rows[0][-1], Listing | Strip) else "figures"
    return (
        f'<figure class="{kind}">{caption}<div class="scroll"><table><thead><tr>{head}</tr></thead>'
        f"<tbody>{body}</tbody></table></div>"
        + (f'<p class="faint">{more}</p>' if table.hidden else "")
        + "</figure>"
    )


def _content(cell: Cell) -> str:
    match cell:
        case Listing():
            return escape(" ".join(cell.pieces()))
        case Bar(share):
            return f'<span class="bar" style="width:{share:.1%}"></span>'
        case Strip(colors, span):
            marks = "".join(f"M{color} 0h.85v1h-.85z" for color in colors)
            box = f'viewBox="0 0 {span} 1" preserveAspectRatio="none" aria-hidden="true"'
            return f'<svg class="strip" {box}><path d="{marks}"/></svg>'
        case Swatch(color):
            look = f'data-color="{color}" style="background:{fill(color)}"'
            return f'<span class="swatch" {look}>{color + 1}</span>'
    return escape(cell)
