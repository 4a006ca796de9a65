"""cga-show: records or a run's folder, for people."""

from __future__ import annotations

import gc
import os
import shlex
import sys
from functools import partial
from itertools import islice
from pathlib import Path

from cgatools.budget import SECOND, Budget
from cgatools.cli.inputs import rules_of
from cgatools.cli.options import RULES, Parser
from cgatools.cli.session import Session, run
from cgatools.cli.values import whole
from cgatools.errors import InputError, counted, printable
from cgatools.formats.hints import FROM_GRAPH, OPTIONS
from cgatools.pipeline import folder as files
from cgatools.pipeline.history import read_settings, read_timing
from cgatools.problem.catalog import TABLES
from cgatools.problem.problem import Problem
from cgatools.records.read import Line, read_objects, read_records
from cgatools.records.types import Bound, Column, CostBound, Generation, Located, Master, Pricing
from cgatools.report import views
from cgatools.report.blocks import Note, Section
from cgatools.report.columns import diff_sections
from cgatools.report.contents import Contents
from cgatools.report.export import to_csv, to_dot
from cgatools.report.round_table import Round
from cgatools.report.rounds import Run
from cgatools.report.wording import PAGE, SCREEN, UNLIMITED, Namer

_CHECK_WORK = SECOND // 4


def make_parser() -> Parser:
    parser = Parser(
        "cga-show",
        "Show records as tables, a web page or a workbook. The coloring is verified, and so is the "
        "bound if that is quick. The folder of a 'make run' may stand alone, in place of GRAPH.",
        "records, or a run's folder",
        "G=instances/exams.xlsx; cga-solve $G | cga-show $G --html timetable.html",
        "--html --xlsx --csv --dot --rows --diff -o",
        is_filter=True,
    )
    form = partial(parser.add, within=parser.add_mutually_exclusive_group())
    form("--html", "write one web page, which works offline", metavar="FILE")
    form("--xlsx", "write a workbook", "Its first sheet can be given to --preset", metavar="FILE")
    form("--csv", "write the best coloring as rows of vertex,color")
    form("--dot", "write the colored graph for Graphviz")
    parser.add(
        "--rows",
        "show at most N rows of each table, or 'all'",
        type=_rows,
        unset=f"{SCREEN.rows} for most tables, or {PAGE.rows} with --html",
        metavar="N",
    )
    parser.add(
        "--diff", "show what entered and left between two pools", nargs=2, metavar=("OLD", "NEW")
    )
    return parser


def main() -> None:
    run(make_parser(), _show)


def _rows(text: str) -> int:
    return sys.maxsize if text == "all" else whole(1)(text)


def _show(session: Session) -> None:
    gc.disable()  # Records hold no cycles, and looking for some slows the reading of a large pool.
    options = session.options
    folder = _settle_inputs(session)
    _settle_output(session)
    if folder:
        session.lines = _first_line(folder / "colors.jsonl")
    elif options.diff and not options.files:
        session.lines = _first_line(Path(options.diff[0]))
    problem = session.problem
    room = (SCREEN if options.html is None else PAGE).with_rows(options.rows)
    namer = Namer(problem, room)
    if options.diff:
        before, after = (_pool(problem, path) for path in options.diff)
        duals = Contents(problem, session.records()).duals
        _write(session, diff_sections(before, after, duals, namer))
    elif options.csv or options.dot or options.xlsx is not None:
        _export(session, _read_run(problem, folder).answer if folder else _read(session))
    elif folder is None:
        _write(session, views.of_records(_judged(_read(session)), namer))
    elif options.html is None:
        _write(session, views.of_run(_read_run(problem, folder), namer))
    else:
        history = _read_run(problem, folder)
        search = _read_search(problem, folder, len(history.rounds))
        _write(session, views.of_whole_run(history, search, namer))


def _first_line(path: Path) -> list[Line]:
    """Return the line on which the file states its problem, if there is such a file."""
    return list(islice(read_objects(str(path)), 1)) if path.is_file() else []


def _settle_inputs(session: Session) -> Path | None:
    """Return the run's folder if one is named. Alone, it also tells where its graph is."""
    options, refuse = session.options, session.parser.error
    if options.diff and (options.csv or options.dot or options.xlsx is not None):
        refuse("--diff compares pools, and --csv, --dot and --xlsx write a coloring")
    if [options.graph, *options.files, *(options.diff or [])].count("-") > 1:
        refuse("only one input can come from stdin")
    if os.path.isdir(options.graph):
        folder = Path(options.graph)
        options.graph = _adopt_run(session, folder)
        if not os.path.exists(options.graph):
            cause = f"its graph is no longer at {options.graph}; use cga-show GRAPH FOLDER"
            raise InputError(cause, str(folder))
        if options.files or options.diff:
            return None
        options.files = [str(folder)]
        return folder
    if not any(map(os.path.isdir, options.files)):
        if not options.files and not options.diff and os.isatty(0):
            refuse("name a GRAPH and then a FILE of records, or a run's folder")
        return None
    if len(options.files) > 1 or options.diff:
        refuse("a run's folder cannot be shown together with other files")
    folder = Path(options.files[0])
    _adopt_run(session, folder)
    return folder


def _adopt_run(session: Session, folder: Path) -> str:
    """Return the run's graph file, and read it as the run did unless told otherwise."""
    if files.stamp(folder, files.PLAN) and not files.stamp(folder, files.SETTINGS):
        raise InputError("this is a sweep: see its summary.csv, or name one run in it", str(folder))
    stamp = read_settings(folder)
    try:
        file, flags = (
            str(stamp["graph"]["file"]),
            shlex.split(str(stamp["settings"]["GRAPH_FLAGS"])),
        )
    except (LookupError, TypeError, ValueError):
        raise InputError("this file is damaged", str(folder / files.SETTINGS)) from None
    theirs = session.parser.parse_known_args([*flags, "--", file])[0]
    # Rules are best taken from the records, since their files may have moved or changed.
    stated = any("problem" in line.fields for line in _first_line(folder / "colors.jsonl"))
    in_graph = any(getattr(theirs, name) for name in (*FROM_GRAPH, "repeats"))
    recorded = stated and not (rules_of(session.options) or in_graph)
    for name in (*OPTIONS, *(() if recorded else RULES)):
        if getattr(session.options, name) == session.parser.get_default(name):
            setattr(session.options, name, getattr(theirs, name))
    return file


def _settle_output(session: Session) -> None:
    options = session.options
    for flag, path in (("--html", options.html), ("--xlsx", options.xlsx)):
        if path is not None:
            if options.output is not None:
                session.parser.error(f"{flag} names the file to write, so -o cannot be given too")
            options.output = path
    target = options.output
    if target is not None and os.path.isfile(target):
        tables = (*(getattr(options, name) for name in TABLES), options.diff)
        named = [options.graph, *options.files]
        inputs = filter(os.path.exists, named + [path for paths in tables for path in paths or ()])
        if target.endswith(".jsonl") or any(os.path.samefile(target, path) for path in inputs):
            session.parser.error(f"writing to {target} would destroy a graph or its records")


def _read(session: Session) -> Contents:
    session.progress.close()  # The command that feeds this one may have a live line of its own.
    if not (records := session.records()):
        raise InputError(
            "nothing to show: no coloring, column, bound or other result is here", _place(session)
        )
    return Contents(session.problem, records)


def _judged(contents: Contents) -> Contents:
    """Check the bound, if that takes little work."""
    is_priced = contents.problem.minimized and not contents.infeasible
    if (bound := contents.cost_bound if is_priced else contents.bound) is not None:
        from cgatools.check.bounds import ProofFiles, check_bound
        from cgatools.check.least_cost import check_cost_bound
        from cgatools.check.rules import Model
        from cgatools.check.verdicts import Refuted, Unverified

        model, budget = Model.of(contents.problem), Budget(_CHECK_WORK)
        try:
            if isinstance(bound, CostBound):
                check_cost_bound(model, bound, budget, 1, ProofFiles())
            else:
                check_bound(model, bound, budget, 1, ProofFiles())
            contents.verdict = Note("The bound is verified.", "faint")
        except Refuted as flaw:
            contents.verdict = Note(printable(f"The bound's certificate fails: {flaw}."), "alarm")
        except (Unverified, InputError):
            if bound.certificate is None:
                contents.verdict = Note("The bound cannot be verified from these records.", "faint")
    return contents


def _place(session: Session) -> str:
    named = ["stdin" if path == "-" else path for path in session.options.files]
    return ", ".join(named) or "stdin"


def _pool(problem: Problem, path: str) -> list[Column]:
    if not (columns := Contents(problem, read_records(problem, [path])).all(Column)):
        raise InputError("this is not a pool: it holds no column", "stdin" if path == "-" else path)
    return columns


def _present(problem: Problem, folder: Path, *names: str) -> list[Located]:
    """Return the records in those of the files that Make has written so far."""
    return read_records(problem, [str(folder / name) for name in names if (folder / name).exists()])


def _read_run(problem: Problem, folder: Path) -> Run:
    claims = _present(problem, folder, "colors.jsonl")
    start = Contents(problem, claims)
    lower = start.bound.lower if start.bound else 0
    timing = dict(enumerate(read_timing(folder)))
    rounds: list[Round] = []
    while (duals := folder / f"duals-{len(rounds)}.jsonl").exists():
        number = len(rounds)
        records = _present(problem, folder, duals.name, f"columns-{number}.jsonl")
        step = Contents(problem, records)
        if (master := step.last(Master)) is None:
            raise InputError("holds no master record; is the file cut off?", str(duals))
        claims += [located for located in records if isinstance(located.record, Bound | CostBound)]
        lower = max(lower, step.bound.lower if step.bound else 0)
        rounds.append(Round(master, step.last(Pricing), lower, start.upper, timing.get(number)))
    checked = _present(problem, folder, "result.jsonl", "proved.jsonl")
    answer = Contents(problem, checked or claims + _present(problem, folder, *files.CLAIMS))
    if checked:
        answer.verdict = Note("cga-check verified the coloring and the bound.", "faint")
    stop = folder / "stop.txt"
    reason = stop.read_text(errors="replace").strip() if stop.exists() else None
    return Run(rounds, reason, (folder / "result.jsonl").exists(), answer)


def _read_search(problem: Problem, folder: Path, rounds: int) -> Contents:
    """Return the CGA's trace, and the last pool with its master and duals."""
    last = max(0, rounds - 1)
    pool = _present(problem, folder, f"pool-{last}.jsonl", f"duals-{last}.jsonl")
    wanted = Generation if pool else (Generation, Column)
    first = [r for r in _present(problem, folder, "colors.jsonl") if isinstance(r.record, wanted)]
    return Contents(problem, first + pool)


def _write(session: Session, sections: list[Section]) -> None:
    report = views.titled(session.graph_file, sections)
    if session.options.html is None:
        from cgatools.report.terminal import to_text

        data = to_text(report, session.output.isatty(), sys.stdout.encoding)
    else:
        from cgatools.report.page import to_html

        data = to_html(report).encode()
    _deliver(session, data, session.options.html)


def _deliver(session: Session, data: bytes, named: str | None) -> None:
    session.progress.close()
    session.output.write(data)
    if named not in (None, "-"):
        session.output.flush()
        session.progress.summary(f"wrote {named}")


def _export(session: Session, contents: Contents) -> None:
    problem, best, other = session.problem, contents.coloring, contents.passed_over
    if best is None:
        raise InputError("no coloring is here to write; cga-color writes one", _place(session))
    if best.flaw is not None:
        raise InputError(f"this {best.fault}", best.where.file, best.where.line)
    for each, fate in ((other, "writing a better one"), (best, "writing it all the same")):
        if each is not None and not each.legal:
            place, colors = f"{each.where.file}:{each.where.line}", len(each.classes)
            what = f"this coloring with {counted(colors, 'color')} {each.fault}"
            session.progress.warn(f"warning: {place}: {what}; {fate}")
    if session.options.csv:
        data = to_csv(problem, best).encode()
    elif session.options.dot:
        data = to_dot(problem, session.graph_file.name, best).encode()
    else:
        from cgatools.report.workbook import to_workbook

        sections = views.of_records(_judged(contents), Namer(problem, SCREEN))
        report = views.titled(session.graph_file, sections)
        data = to_workbook(report, best, Namer(problem, UNLIMITED))
    _deliver(session, data, session.options.xlsx)
