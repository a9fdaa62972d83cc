"""Waiting. The runner does the polling, so that its console shows what a test is waiting for."""

from __future__ import annotations

import linecache
from collections.abc import Callable
from typing import Any

from .._bridge.errors import Error
from .._bridge.remote import call, session

Condition = Callable[..., Any]

_DEFAULT_TIMEOUT = 300


class MainLoop:
    @staticmethod
    def wait(
        condition: Condition, *args: Any, timeout: float = _DEFAULT_TIMEOUT, timestep: Any = None, **kwargs: Any
    ) -> None:
        """Calls the condition with the other arguments until it is true. Raises Timeout."""
        _wait('wait', condition, args, kwargs, timeout, timestep)

    @staticmethod
    def wait_no_raise(
        condition: Condition,
        condition_args: Any = (),
        condition_kwargs: dict[str, Any] | None = None,
        timeout: float = _DEFAULT_TIMEOUT,
        timestep: Any = None,
    ) -> bool:
        """Whether the condition came true in time."""
        return bool(_wait('wait_no_raise', condition, condition_args, condition_kwargs or {}, timeout, timestep))

    @staticmethod
    def sleep(seconds: float) -> None:
        call(session().job.tenv, 'sleep', seconds)

    @staticmethod
    def poll(may_block: bool = False) -> None:
        session().job.tenv.poll()


def _wait(method: str, condition: Condition, args: Any, kwargs: dict[str, Any], timeout: float, timestep: Any) -> Any:
    if not callable(condition):
        raise TypeError(f'{method}() takes a function and its arguments, not the result {condition!r}')
    if not timeout or timeout < 0:
        raise Error(f'{method}() needs a timeout above 0, not {timeout!r}')
    what = _describe(condition, args, kwargs)
    # Truth is judged here: JavaScript holds an empty list to be true.
    options = {'timeout': timeout, 'timestep': timestep}
    return call(session().job.tenv, method, what, lambda: bool(condition(*args, **kwargs)), options)


def _describe(condition: Condition, args: Any, kwargs: dict[str, Any]) -> str:
    code = getattr(condition, '__code__', None)
    if code and code.co_name == '<lambda>':
        return linecache.getline(code.co_filename, code.co_firstlineno).strip() or 'a lambda'
    name = getattr(condition, '__qualname__', None) or repr(condition)
    return f'{name}({", ".join([*map(repr, args), *(f"{key}={value!r}" for key, value in kwargs.items())])})'
