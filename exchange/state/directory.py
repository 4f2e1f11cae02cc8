"""Things held by name."""

from typing import TypeVar

T = TypeVar("T")


class UnknownNameError(LookupError):
    """Flows look names up before their first write, so the engine can turn this into a refusal."""


class Directory(dict[str, T]):
    def __missing__(self, name: str) -> T:
        raise UnknownNameError(name)
