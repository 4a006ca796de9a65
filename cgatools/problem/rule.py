"""What a rule is. Its option, keyword, sheet, record and help follow from what it declares."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, ClassVar, NamedTuple, TypeAlias

if TYPE_CHECKING:
    from cgatools.arrays import Ints
    from cgatools.problem.constraints import Constraints
    from cgatools.problem.problem import Problem

Classes: TypeAlias = Sequence[Sequence[int]]
"""The vertices of each color, in order of color."""


class Rule:
    """Something that a coloring must keep besides the edges. Colors count from 0 here."""

    name: ClassVar[str]
    """Its keyword in Python, its field in records, its sheet, and with dashes its option."""
    help: ClassVar[str]
    """A line for ``--help-all``. Without one the rule has no option: the graph's file states it."""

    taken_by: ClassVar[str] = ""
    """For a rule that the graph's file states, the option that has the reader take it."""
    sets_gaps: ClassVar[bool] = False
    """Whether it says which pairs clash, so that a cost of clashes makes it soft like the edges."""

    @property
    def format(self) -> int:
        """The oldest format of records that can hold it."""
        return 3

    def amounts(self) -> Iterable[int | Fraction]:
        """Return the sizes and capacities that it states. All are scaled to whole numbers."""
        return ()

    def constrain(self, constraints: Constraints) -> None:
        """Say what it means to a search, by adding to what the rules before it have said."""
        raise NotImplementedError

    def complete(self, problem: Problem, colors: Ints) -> Ints:
        """Return a coloring that keeps the rule, from one that keeps the constraints."""
        return colors

    def broken_by(self, problem: Problem, classes: Classes) -> str | None:
        """Return how a coloring breaks it, to follow the words "this coloring"."""
        return None

    def explain(self, problem: Problem, vertices: Sequence[int]) -> str | None:
        """Return a sentence on its part in a proof about these vertices, if it has any."""
        return None

    def contradiction(self, problem: Problem, vertices: Sequence[int]) -> str | None:
        """Return why no coloring exists, if it alone leaves one of these vertices no color."""
        return None

    def warnings(self, problem: Problem) -> Iterator[str]:
        """Yield what the user has probably not meant."""
        yield from ()


class NumberRule(Rule):
    """A rule that is one number above 0."""

    metavar: ClassVar[str]
    whole: ClassVar[bool] = True

    def __init__(self, value: Fraction) -> None:
        self.value = value


class Value(NamedTuple):
    """A column of colors or numbers. ``heading`` is a pattern for the words above it."""

    name: str
    heading: str = ""
    is_color: bool = False
    required: bool = True
    """Whether each row must fill it. If not, and it is not the first, it may be left out."""
    whole: bool = False


class TableForm(NamedTuple):
    """What a rule's table holds: on each row so many ``items`` (None: any number), then values."""

    items: int | None = 1
    values: Sequence[Value] = ()
    several: bool = False
    """Whether a row may list several colors, in several cells or in one."""
    one_for_each_demand: bool = False
    """Whether it may list several only under demands."""
    excludes: bool = False
    """Whether it lists what must not be, which in a grid a cross may mark as well as a tick."""


class Entry(NamedTuple):
    """A row of a rule's table: its vertices, and its colors or numbers."""

    vertices: tuple[int, ...]
    values: tuple[int | Fraction, ...] = ()


class TableRule(Rule):
    """A rule that is a table. In Python it is a dictionary, or a list if it has no values."""

    form: ClassVar[TableForm]

    def __init__(self, entries: Iterable[Entry]) -> None:
        rows: dict[tuple[int, ...], list[int | Fraction]] = {}
        for vertices, values in entries:
            listed = rows.setdefault(tuple(sorted(set(vertices))), [])
            listed[len(listed) if self.form.several else 0 :] = values
        self.entries = [
            Entry(vertices, tuple(sorted(set(values)) if self.form.several else values))
            for vertices, values in sorted(rows.items())
        ]
        """One for each vertex, pair or group, in order."""
