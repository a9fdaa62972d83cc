"""Logging, and the base class of the drivers' errors."""

from __future__ import annotations

import traceback
from typing import Any

from .._bridge.errors import Error, compose
from .._bridge.remote import write_log

__all__ = ['Error', 'Origin', 'dbg', 'err', 'log', 'log_exn']

# The categories that an Origin is made with. cellrig's log does not tell them apart.
C_BUS, C_CNF, C_DEFAULT, C_NET, C_RUN, C_TST = 'bus', 'cnf', '---', 'net', 'run', 'tst'


def log(*messages: Any, **named_items: Any) -> None:
    write_log('log', compose(messages, named_items))


def dbg(*messages: Any, **named_items: Any) -> None:
    write_log('dbg', compose(messages, named_items))


def err(*messages: Any, **named_items: Any) -> None:
    write_log('err', compose(messages, named_items))


def log_exn() -> None:
    """Logs the exception that is being handled."""
    err(traceback.format_exc().rstrip())


class Origin:
    """A base for a test's own classes, whose log lines begin with their name."""

    def __init__(self, category: str, *name_items: Any, find_parent: bool = True, **detail_items: Any) -> None:
        self.set_name(*name_items, **detail_items)

    def set_name(self, *name_items: Any, **detail_items: Any) -> None:
        self._name = compose(name_items, detail_items)

    def name(self) -> str:
        return self._name or type(self).__name__

    def __repr__(self) -> str:
        return self.name()

    def log(self, *messages: Any, **named_items: Any) -> None:
        log(f'{self.name()}:', *messages, **named_items)

    def dbg(self, *messages: Any, **named_items: Any) -> None:
        dbg(f'{self.name()}:', *messages, **named_items)

    def err(self, *messages: Any, **named_items: Any) -> None:
        err(f'{self.name()}:', *messages, **named_items)
