"""The lists of rules and costs. Options, keywords, sheets, records and help follow from them."""

from __future__ import annotations

from cgatools.problem.costs.clashes import Clashes
from cgatools.problem.costs.dropped import Dropped
from cgatools.problem.costs.imbalance import Imbalance
from cgatools.problem.costs.proximity import Proximity
from cgatools.problem.objective import Cost
from cgatools.problem.rule import NumberRule, Rule
from cgatools.problem.rules.capacity import Capacity
from cgatools.problem.rules.demands import Demands, DemandsInFile, OwnGapsInFile, Repeats
from cgatools.problem.rules.gaps import Apart, ApartInFile, Gap
from cgatools.problem.rules.lists import Allowed, AllowedInFile, Forbidden, Preset
from cgatools.problem.rules.palette import Palette
from cgatools.problem.rules.sizes import Sizes
from cgatools.problem.rules.together import Together

RULES: tuple[type[Rule], ...] = (
    Gap,
    ApartInFile,
    Apart,
    Repeats,
    OwnGapsInFile,
    DemandsInFile,
    Demands,
    Preset,
    Allowed,
    AllowedInFile,
    Forbidden,
    Sizes,
    Together,
    Capacity,
    Palette,
)
"""In the order in which they add to the constraints."""

OPTIONS = {kind.name: kind for kind in RULES if kind.help}
"""The rules that the user gives, by name."""
TABLES = [name for name, kind in OPTIONS.items() if not issubclass(kind, NumberRule)]
"""Those of them that a file or a sheet gives."""

COSTS: dict[str, type[Cost]] = {
    kind.name: kind for kind in (Clashes, Dropped, Proximity, Imbalance)
}
