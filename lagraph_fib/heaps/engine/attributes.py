"""Attributes of ``Heap`` that allow for a user's subclass."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any


class Unset:
    """Stands for an attribute until ``__init__`` has set it."""

    def __get__(self, heap: Any, cls: type) -> Any:
        if heap is None:
            return self
        raise TypeError(f"{cls.__name__}.__init__ must call super().__init__(n, dtype)")


class YieldingProperty(property):
    """Read-only in the package's classes. A subclass may keep a value of its own under the name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, heap: Any, cls: type | None = None) -> Any:
        if heap is not None and self.name in vars(heap):
            return vars(heap)[self.name]
        return super().__get__(heap, cls)

    def __set__(self, heap: Any, value: Any) -> None:
        if "_lg_core_class" in vars(type(heap)):
            raise AttributeError(f"the {self.name} of a {type(heap).__name__} cannot be set")
        vars(heap)[self.name] = value


if TYPE_CHECKING:
    yielding_property = property
else:
    yielding_property = YieldingProperty
