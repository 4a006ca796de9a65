"""The small problems of ``priced`` with gaps and demands too, and brute force from their tables."""

from functools import cached_property
from itertools import combinations, product

from priced import COSTS, Case

from cgatools.problem.objective import Balanced, Objective
from cgatools.problem.problem import Problem
from cgatools.problem.rule import Entry
from cgatools.problem.rules.demands import Demands
from cgatools.problem.rules.gaps import Apart, Gap

AIMS = (*COSTS, "span", "balance")


class Mixed(Case):
    """A plan gives each vertex a tuple of colors. The aims beside the costs seek the least span."""

    def __init__(self, aim, seed, n=0, k=0):
        soft = aim in COSTS[:2]
        k = k or ([2, 3, 3, 4, 5] if soft else [4, 5, 6, 7, 8])[seed % 5]
        super().__init__(aim if aim in COSTS else "imbalance", seed, n or 3 + (k < 7) + (k < 4), k)
        self.aim, rng, n = aim, self.rng, self.n
        has_gaps, has_demands = rng.choice([(1, 0), (0, 1), (1, 1), (1, 1)])
        self.gap = has_gaps and rng.choice([None, None, 2])
        pairs = [pair for pair in combinations(range(n), 2) if rng.random() < 1.2 / n]
        self.apart = {pair: rng.choice([0, 1, 2, 2, 3]) for pair in pairs * has_gaps}
        self.demands, self.own_gaps = [1] * n, [1] * n
        for v in rng.sample(range(n), n // 2) * has_demands:
            self.demands[v] = rng.choice([0, 2, 2, 2, 3])
            self.own_gaps[v] = rng.choice([1, 1, 2, 3]) if has_gaps else 1
        for u, v in [*self.groups, *self.groups]:
            self.demands[u] = self.demands[v] = max(self.demands[u], self.demands[v])
        self.preset = {
            v: sorted(
                {color, rng.choice([color, rng.randrange(k)]) if self.demands[v] > 1 else color}
            )
            for v, (color,) in self.preset.items()
            if self.demands[v] and rng.random() < 0.6
        }
        self.gaps = dict.fromkeys(self.weights, self.gap or 1)
        self.gaps |= {e: max(1, gap) for e, gap in self.apart.items() if gap or e in self.weights}

    def __repr__(self):
        return f"Mixed({self.aim!r}, {self.seed}, {self.n}, {self.k})"

    @cached_property
    def problem(self):
        priced, rows = Case.problem.func(self), zip(self.demands, self.own_gaps, strict=True)
        rules = [*priced.rules, Demands(Entry((v,), row) for v, row in enumerate(rows))]
        rules += [Gap(self.gap)] if self.gap else []
        rules += [Apart(Entry(e, (gap,)) for e, gap in self.apart.items())] if self.apart else []
        objective = {"span": Objective(), "balance": Balanced()}.get(self.aim, priced.objective)
        return Problem(self.graph, rules, objective, self.background)

    def distance(self, c, d):
        return abs(self.positions[c] - self.positions[d]) if self.positions else abs(c - d)

    def too_close(self, pairs, gap):
        return sum(c == d or (gap > 1 and self.distance(c, d) < gap) for c, d in pairs)

    def suits(self, v, colors):
        """Whether v may have just these colors, whatever the others have."""
        lacking = self.demands[v] - len(colors)
        return (
            (lacking == 0 or (lacking > 0 and self.aim == "dropped"))
            and set(self.preset.get(v, [])) <= set(colors) <= set(self.allowed.get(v, colors))
            and set(colors).isdisjoint(self.forbidden.get(v, []))
            and not self.too_close(combinations(colors, 2), self.own_gaps[v])
        )

    def fits(self, plan):
        """Whether the last vertex of a plan, which may be partial, goes with the earlier ones."""
        v = len(plan) - 1
        if any(plan[min(group)] != plan[v] for group in self.groups if max(group) == v):
            return False
        for u in range(v) if self.aim != "clashes" else ():
            if (u, v) in self.gaps and self.too_close(product(plan[u], plan[v]), self.gaps[u, v]):
                return False
        limits = {c: (self.own and self.own[c]) or self.capacity for c in plan[v]}
        return all(self.load(plan, c) <= most for c, most in limits.items() if most)

    def load(self, plan, color):
        return sum(size for size, own in zip(self.sizes, plan, strict=False) if color in own)

    def counts(self, plan):
        return all(self.suits(v, plan[v]) and self.fits(plan[: v + 1]) for v in range(self.n))

    def options(self, v):
        sets = (c for size in range(self.demands[v] + 1) for c in combinations(range(self.k), size))
        return [colors for colors in sets if self.suits(v, colors)]

    @cached_property
    def plans(self):
        """All that count, in the first k colors."""
        plans = [()]
        for options in map(self.options, range(self.n)):
            longer = ((*plan, colors) for plan in plans for colors in options)
            plans = list(filter(self.fits, longer))
        return plans

    def price(self, plan):
        """The cost in the user's units, or the span."""
        if self.aim == "clashes":
            return sum(
                self.weights.get((u, v), 1) * self.too_close(product(plan[u], plan[v]), gap)
                for (u, v), gap in self.gaps.items()
            )
        if self.aim == "dropped":
            return sum(self.sizes[v] * (self.demands[v] - len(plan[v])) for v in range(self.n))
        if self.aim == "proximity":
            by_distance = dict(enumerate(self.penalties, 1))
            return sum(
                weight * by_distance.get(max(1, self.distance(c, d)), 0)
                for (u, v), weight in self.weights.items()
                for c, d in product(plan[u], plan[v])
            )
        if self.aim == "imbalance":
            return sum(self.load(plan, color) ** 2 for color in set().union(*plan))
        return max(set().union(*plan), default=-1) + 1

    def whole(self, price):
        return int(price * self.problem.objective.scale(self.problem))

    @cached_property
    def least(self):
        return self.whole(min(map(self.price, self.plans))) if self.plans else None

    def classes(self, plan):
        k = self.k if self.aim in COSTS else self.price(plan)
        return [[v for v in range(self.n) if color in plan[v]] for color in range(k)]

    def plan(self, classes):
        return [tuple(c for c, each in enumerate(classes) if v in each) for v in range(self.n)]
