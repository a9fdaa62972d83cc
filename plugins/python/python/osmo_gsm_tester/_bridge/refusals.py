"""A question such as is_registered() gets the answer False after a refusal. A wait also learns that it is in vain."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

from .errors import Error

_heard: ContextVar[list[Error] | None] = ContextVar('refusals', default=None)


def answer(question: Callable[[], Any]) -> Any:
    try:
        return question()
    except Error as error:
        if error.code != 'rejected':
            raise
        heard = _heard.get()
        if heard is not None:
            heard.append(error)
        return False


def holds(condition: Callable[[], Any]) -> bool:
    """Whether the condition is true. If it is false and has met a refusal, that is raised."""
    heard: list[Error] = []
    token = _heard.set(heard)
    try:
        if condition():
            return True
    finally:
        _heard.reset(token)
    if heard:
        raise heard[0]
    return False
