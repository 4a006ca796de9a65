"""Importing a library without the large modules that it imports and we never use."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterable
from importlib import import_module
from types import ModuleType

from cgatools.arrays import collector_paused


class _Deferred(ModuleType):
    """Stands in for a module, and imports it once a name in it is asked for.

    ``importlib.util.LazyLoader`` will not do: an import statement already makes it load.
    """

    def __getattr__(self, name: str) -> object:
        self.withdraw()
        return getattr(import_module(self.__name__), name)

    def _package(self) -> tuple[dict[str, object], str]:
        package, _, name = self.__name__.rpartition(".")
        return vars(import_module(package)) if package else {}, name

    def stand_in(self) -> None:
        names, name = self._package()
        sys.modules[self.__name__] = names[name] = self

    def withdraw(self) -> None:
        if sys.modules.get(self.__name__) is self:
            names, name = self._package()
            del sys.modules[self.__name__]
            names.pop(name, None)


@collector_paused()
def import_deferring(library: str, unused: Iterable[str]) -> None:
    """Import the library. Each ``unused`` module is imported only if it is used after all."""
    deferred = [_Deferred(name) for name in unused if name not in sys.modules]
    try:
        for module in deferred:
            module.stand_in()
        import_module(library)
    finally:
        for module in deferred:
            module.withdraw()
        gc.freeze()  # An import makes many objects, and no garbage.
