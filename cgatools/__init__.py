"""Graph coloring with proved lower bounds and checkable certificates.

The names in ``__all__`` are the whole public interface. Every module below is internal.
"""

from typing import TYPE_CHECKING

from cgatools.errors import InputError

if TYPE_CHECKING:
    from cgatools.api import Solution, solve

__all__ = ["InputError", "Solution", "__version__", "solve"]
__version__ = "1.2.0"


def __getattr__(name: str) -> object:
    """Load the solver on first use, so that each command imports only what it needs."""
    if name in ("Solution", "solve"):
        from cgatools import api

        return getattr(api, name)
    raise AttributeError(f"module 'cgatools' has no attribute {name!r}")
