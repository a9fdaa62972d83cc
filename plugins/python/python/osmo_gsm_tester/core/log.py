"""Logging, and the base class of the drivers' errors."""

from __future__ import annotations

from typing import Any

from .._bridge.errors import Error, compose
from .._bridge.remote import write_log

__all__ = ['Error', 'dbg', 'err', 'log']


def log(*messages: Any, **named_items: Any) -> None:
    write_log('log', compose(messages, named_items))


def dbg(*messages: Any, **named_items: Any) -> None:
    write_log('dbg', compose(messages, named_items))


def err(*messages: Any, **named_items: Any) -> None:
    write_log('err', compose(messages, named_items))
