"""What a coloring must keep besides the edges. Colors count from 0 here, and from 1 in files."""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Context
from fractions import Fraction
from functools import cached_property
from itertools import count, islice
from typing import Literal

import numpy as np

from cgatools.arrays import Flags, Ints, Longs
from cgatools.graph.names import Name, in_order, spelled

Kind = Literal["lists", "capacity"]
Lists = Mapping[int, frozenset[int]]

HIGHEST_COLOR = 2 * 10**9
"""That a rule may name."""
WRITTEN_COLORS = 10**6
"""A coloring lists every class up to its last, so none may go higher than this or its vertices."""
LARGEST_TOTAL = 2**53 - 1
"""Of the sizes, and of the capacity."""


@dataclass(frozen=True, eq=False)
class Rules:
    """A vertex in ``allowed`` takes one of those colors. Any other takes none of its ``forbidden``.

    A preset is a list of one color. No vertex is in both mappings.
    """

    sizes: Longs
    capacity: int | None = None
    allowed: Lists = field(default_factory=dict)
    forbidden: Lists = field(default_factory=dict)
    palette: Sequence[str] | None = None
    balance: bool = False
    first: int = 1
    """What the user calls the first color."""
    scale: int = 1
    """``sizes`` and ``capacity`` are the user's numbers times this, which makes them all whole."""

    @staticmethod
    def combine(choices: Sequence[Lists], forbidden: Lists) -> tuple[Lists, Lists]:
        """Return ``allowed`` and ``forbidden`` for vertices that must keep all of these."""
        allowed: dict[int, frozenset[int]] = {}
        for lists in choices:
            for v, colors in lists.items():
                allowed[v] = allowed.get(v, colors) & colors - forbidden.get(v, frozenset())
        return allowed, {v: cs for v, cs in forbidden.items() if cs and v not in allowed}

    @cached_property
    def kinds(self) -> frozenset[Kind]:
        """Those that a search must honor. A palette only limits what counts as an answer."""
        binding: dict[Kind, object] = {
            "lists": self.allowed or self.forbidden,
            "capacity": self.capacity is not None,
        }
        return frozenset(kind for kind, binds in binding.items() if binds)

    @cached_property
    def named(self) -> frozenset[int]:
        """The colors that some list tells from the others."""
        return frozenset().union(*self.allowed.values(), *self.forbidden.values())

    @cached_property
    def enough(self) -> int:
        """If any number of colors will do, this many will."""
        return max(self.named, default=-1) + 1 + len(self.sizes)

    @property
    def most(self) -> int:
        """A lower bound above this shows that the rules cannot be kept."""
        return self.enough if self.palette is None else len(self.palette)

    @property
    def writable(self) -> int:
        return min(self.enough, max(WRITTEN_COLORS, len(self.sizes)))

    def of_columns(self, vertices: Ints) -> Rules | None:
        """Return what says which sets of these vertices may be a class, whatever its color."""
        if self.capacity is None:
            return None
        return Rules(self.sizes[vertices], self.capacity, scale=self.scale)

    def is_oversize(self, v: int) -> bool:
        return self.capacity is not None and int(self.sizes[v]) > self.capacity

    def open_to(self, vertices: Iterable[int]) -> Iterator[int]:
        """Yield, ascending, the colors that at least one of the vertices may take."""
        fitting = [v for v in vertices if not self.is_oversize(v)]
        listed = frozenset().union(*(self.allowed.get(v, ()) for v in fitting))
        free = [self.forbidden.get(v, frozenset()) for v in fitting if v not in self.allowed]
        if not free:
            return iter(sorted(listed))
        closed = frozenset.intersection(*free) - listed
        return (color for color in count() if color not in closed)

    def reach(self, vertices: Iterable[int], classes: int) -> int:
        """Return the colors that it takes to give these vertices so many classes."""
        if not classes:
            return 0
        return next(islice(self.open_to(vertices), classes - 1, None), self.most) + 1

    def distinct(self, k: int, spare: int) -> list[int]:
        """Return the colors below k, with no more than ``spare`` of those that are all alike."""
        alike = islice((color for color in range(k) if color not in self.named), spare)
        return sorted([*alike, *(color for color in self.named if color < k)])

    def table(self, colors: Sequence[int]) -> Flags:
        """Return whether each vertex's lists leave it each of these colors."""
        table = np.ones((len(self.sizes), len(colors)), np.bool_)
        table[list(self.allowed)] = False
        places = {color: place for place, color in enumerate(colors)}
        for lists, value in ((self.allowed, True), (self.forbidden, False)):
            for v, listed in lists.items():
                table[v, [places[color] for color in listed if color in places]] = value
        return table

    def loads(self, classes: Sequence[Sequence[int]]) -> list[int]:
        return [int(self.sizes[list(members)].sum()) if members else 0 for members in classes]

    def unevenness(self, classes: Sequence[Sequence[int]]) -> int:
        """Return what ``balance`` lowers: the sum of the squared loads."""
        return sum(load * load for load in self.loads(classes)) if self.balance else 0

    def broken_by(self, classes: Sequence[Sequence[int]]) -> tuple[int, int | None] | None:
        """Return a color that breaks a rule, with the vertex if it is one's list."""
        if self.palette is not None and len(classes) > len(self.palette):
            return len(classes) - 1, None
        for color, load in enumerate(self.loads(classes)):
            if self.capacity is not None and load > self.capacity:
                return color, None
            for v in classes[color] if "lists" in self.kinds else ():
                if color not in self.allowed.get(v, (color,)) or color in self.forbidden.get(v, ()):
                    return color, v
        return None

    def color_name(self, color: int) -> str:
        names = self.palette or ()
        return names[color] if color < len(names) else str(color + self.first)

    def amount(self, scaled: int, grouping: str = ",") -> str:
        """Return a size, a load or the capacity as the user would write it: 1,200, 2.5 or 1/3."""
        decimal = Context(prec=100).divide(int(scaled), self.scale)
        exact = Fraction(int(scaled), self.scale)
        return format(decimal, f"{grouping}f") if decimal == exact else str(exact)

    def digest(self, names: Sequence[Name]) -> str:
        """Return a SHA-256 of all that decides what is true. docs/records.md defines it."""
        import hashlib

        def by_name(values: Mapping[int, object]) -> list[list[object]]:
            named = {spelled(names[v]): value for v, value in values.items()}
            return [[name, named[name]] for name in in_order(named)]

        def written(lists: Lists) -> list[list[object]]:
            return by_name({v: [c + 1 for c in sorted(colors)] for v, colors in lists.items()})

        sizes = {} if self.capacity is None else dict(enumerate(self.sizes.tolist()))
        lists = written(self.allowed), written(self.forbidden)
        text = json.dumps(
            [*lists, self.palette, self.capacity, by_name(sizes)], separators=(",", ":")
        )
        return hashlib.sha256(text.encode()).hexdigest()


NO_RULES = Rules(np.zeros(0, np.int64))
