"""Rate counters, and the errors of Osmocom's control interface."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

from .._bridge.errors import CtrlInterfaceExn, RateCountersExn
from .._bridge.remote import Remote, call, session

__all__ = ['CtrlInterfaceExn', 'RateCounters', 'RateCountersExn']


class RateCounters(Remote):
    """The runner's rate counters, which also read as a dict from CTRL variable to count."""

    def __new__(cls, *args: Any, **kwargs: Any) -> RateCounters:
        counters: RateCounters = session().job.tenv.rate_counters(*args, **kwargs)
        return counters

    def _counts(self) -> dict[str, int]:
        return dict(call(self, 'items'))

    def __getitem__(self, variable: str) -> int:
        return self._counts()[variable]

    def __setitem__(self, variable: str, count: int) -> None:
        self.add({variable: count - self.get(variable, 0)})

    def __iter__(self) -> Iterator[str]:
        return iter(self._counts())

    def __len__(self) -> int:
        return len(self._counts())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, (Mapping, RateCounters)) and self._counts() == dict(other.items())

    def get(self, variable: str, default: Any = None) -> Any:
        return self._counts().get(variable, default)

    def keys(self) -> Any:
        return self._counts().keys()

    def values(self) -> Any:
        return self._counts().values()

    def items(self) -> Any:
        return self._counts().items()

    def update(self, counts: Mapping[str, int]) -> None:
        for variable, count in counts.items():
            self[variable] = count
