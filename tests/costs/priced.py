"""Small problems for each cost under every mix of rules, and brute force from their own tables."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from random import Random

import numpy as np
from ruled import listed

from cgatools.graph.conflicts import Sets
from cgatools.graph.generate import from_pairs
from cgatools.problem.background import Background, Enrolments, ListedWeights
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.lists import Allowed, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.problem.rules.together import Together

COSTS = ("clashes", "dropped", "proximity", "imbalance")
MOST_WAYS = 5000


def weighted(n, weights):
    """The graph and the background of these edges, by their weights."""
    tails, heads = np.array(list(weights), np.int32).reshape(-1, 2).T
    column = ListedWeights("w", tails, heads, list(weights.values()))
    return from_pairs(n, list(weights)), Background(weights=column)


def enrolled(n, people):
    """The graph and the background of these lists of vertices."""
    owners = np.array([p for p, taken in enumerate(people) for _ in taken], np.int64)
    takes = Sets.of(len(people), owners, np.array([v for t in people for v in t], np.int64))
    pairs = [pair for taken in people for pair in combinations(taken, 2)]
    return from_pairs(n, pairs), Background(enrolments=Enrolments(range(len(people)), takes))


@dataclass
class Case:
    """The seed's six lowest bits choose the rules. Without n and k, brute force is quick."""

    cost: str
    seed: int
    n: int = 0
    k: int = 0

    def __post_init__(self):
        rng = self.rng = Random(f"{self.cost} {self.seed}")
        k = self.k = self.k or rng.choice([1, 2, 2, 3, 3, 3, 4, 4, 5, 7, 11])
        self.choices = [*range(k), *[None] * (self.cost == "dropped")]
        most = max(n for n in range(1, 10) if len(self.choices) ** n <= MOST_WAYS)
        n = self.n = self.n or rng.randint(max(1, most - 3), most)
        preset, allowed, forbidden, palette, capacity, together = (
            self.seed >> bit & 1 for bit in range(6)
        )
        self.preset = self._lists(preset, rng.choice([0.2, 0.2, 0.9]), [1])
        self.allowed = self._lists(allowed, 0.4, [1, 2, k - 1, k])
        self.forbidden = self._lists(forbidden, 0.3, [1, 1, 2])
        self.groups = [rng.sample(range(n), 2) for _ in range(rng.randint(1, 2) * (n > 1))]
        self.groups *= together
        unit = rng.choice([1, 1, 3, Fraction(1, 10), Fraction(3, 4)])
        self.sizes = [unit * rng.choice([0, 1, 1, 2, 3, 4, 9]) for _ in range(n)]
        usual = Fraction(sum(self.sizes) + unit) / min(k, 3)
        self.capacity = usual * rng.choice([1, 2, 2]) if capacity else None
        self.own = [rng.choice([None, usual / 2, usual, 2 * usual]) for _ in range(k)]
        self.own = self.own if palette and rng.random() < 0.6 else None
        self.positions = [rng.randint(1, 2 * k) for _ in range(k)]
        self.positions = self.positions if palette and rng.random() < 0.6 else None
        self.palette = palette and Palette(list(map(str, range(k))), self.own, self.positions)
        penalties = [[16, 8, 4, 2, 1], [1], ["2.5", 0, "0.1"], [1, 2, 3] * 4]
        self.penalties = list(map(Fraction, rng.choice(penalties)))
        self._make_edges()

    def _lists(self, wanted, share, lengths):
        """Without a palette a list may name one color too many."""
        rng, colors = self.rng, range(self.k + (self.seed % 5 == 0 and not self.seed & 8))
        chosen = [v for v in range(self.n) if wanted and rng.random() < share]
        return {v: rng.sample(colors, max(1, min(self.k, rng.choice(lengths)))) for v in chosen}

    def _make_edges(self):
        rng, n = self.rng, self.n
        density = rng.random() * (1 if self.cost in COSTS[:2] else min(1, self.k / n))
        pairs = [pair for pair in combinations(range(n), 2) if rng.random() < density]
        kind = rng.choice(["plain", "weights", "people"])
        if kind == "people":
            most = min(n, self.k + (self.cost in COSTS[:2]))
            people = [sorted(rng.sample(range(n), rng.randint(1, most))) for _ in range(3)]
            pairs = [pair for taken in people for pair in combinations(taken, 2)]
            self.weights = {pair: pairs.count(pair) for pair in pairs}
            self.graph, self.background = enrolled(n, people)
        elif kind == "weights":
            amounts = [0, 1, 2, 7, Fraction(1, 10), Fraction(5, 2)]
            self.weights = {pair: rng.choice(amounts) for pair in pairs}
            self.graph, self.background = weighted(n, self.weights)
        else:
            self.weights = dict.fromkeys(pairs, 1)
            self.graph, self.background = from_pairs(n, pairs), Background()

    @cached_property
    def problem(self):
        tables = {Preset: self.preset, Allowed: self.allowed, Forbidden: self.forbidden}
        rules = [listed(kind, table) for kind, table in tables.items() if table]
        rules.append(Sizes(Entry((v,), (size,)) for v, size in enumerate(self.sizes)))
        rules += [Together(Entry(tuple(g), ()) for g in self.groups)] if self.groups else []
        rules += [Capacity(self.capacity)] if self.capacity else []
        rules += [self.palette] if self.palette else []
        penalties = self.penalties if self.cost == "proximity" else ()
        plain = Problem(self.graph, rules, background=self.background)
        return plain.minimizing(self.cost, self.k, penalties)

    def price(self, colors):
        """The cost of a tuple of colors, or None if it does not count."""
        if any(colors[u] != colors[v] for u, v in self.groups):
            return None
        clashes = [w for (u, v), w in self.weights.items() if colors[u] == colors[v] is not None]
        if clashes and self.cost != "clashes":
            return None
        loads = dict.fromkeys(colors, 0)
        for size, color in zip(self.sizes, colors, strict=True):
            loads[color] += size
        dropped = loads.pop(None, 0)
        for color, load in loads.items():
            if load > ((self.own and self.own[color]) or self.capacity or load):
                return None
        if self.cost == "proximity":
            at, by_gap = self.positions or range(self.k), dict(enumerate(self.penalties, 1))
            gaps = (max(1, abs(at[colors[u]] - at[colors[v]])) for u, v in self.weights)
            return sum(
                w * by_gap.get(g, 0) for g, w in zip(gaps, self.weights.values(), strict=True)
            )
        squares = sum(load * load for load in loads.values())
        return {"clashes": sum(clashes), "dropped": dropped, "imbalance": squares}[self.cost]

    def _may_take(self, v, color):
        listed = color is None or color in self.allowed.get(v, [color])
        preset = color in self.preset.get(v, [color])
        return listed and preset and color not in self.forbidden.get(v, [])

    @cached_property
    def least(self):
        """The least cost in the problem's whole units, or None if no coloring counts."""
        lists = [[c for c in self.choices if self._may_take(v, c)] for v in range(self.n)]
        prices = [price for price in map(self.price, product(*lists)) if price is not None]
        return min(prices) * self.problem.objective.scale(self.problem) if prices else None
