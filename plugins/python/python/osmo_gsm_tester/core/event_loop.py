"""Waiting. The runner does the polling, so that its console shows what a test is waiting for."""

from __future__ import annotations

import functools
from collections import deque
from collections.abc import Callable
from typing import Any

from .._bridge import refusals
from .._bridge.errors import Error
from .._bridge.remote import call, session
from .._bridge.statement import statement_at

Condition = Callable[..., Any]

_DEFAULT_TIMEOUT = 300
_SHORTEST_TIMESTEP = 0.001

# Each function with a token of its own, since one may be registered twice.
_poll_funcs: list[tuple[Callable[[], Any], object]] = []
_deferred: deque[Callable[[], Any]] = deque()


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
        _run_deferred()

    @staticmethod
    def register_poll_func(func: Callable[[], Any], timestep: float = 1) -> None:
        """Calls the function every `timestep` seconds while the test waits or sleeps. Its exception fails the test."""
        entry = (func, object())

        def step() -> bool:
            if entry in _poll_funcs:
                func()
            return entry in _poll_funcs

        _poll_funcs.append(entry)
        session().job.tenv._repeat(max(timestep, _SHORTEST_TIMESTEP), step)

    @staticmethod
    def unregister_poll_func(func: Callable[[], Any]) -> None:
        for entry in [entry for entry in _poll_funcs if entry[0] == func][:1]:
            _poll_funcs.remove(entry)

    @staticmethod
    def defer(handler: Callable[..., Any], *args: Any, **kwargs: Any) -> None:
        """Calls the handler once, when the test next polls, waits or sleeps."""
        _deferred.append(functools.partial(handler, *args, **kwargs))
        session().job.tenv._repeat(0, _run_deferred)


def _run_deferred() -> None:
    while _deferred:
        _deferred.popleft()()


def _wait(method: str, condition: Condition, args: Any, kwargs: dict[str, Any], timeout: float, timestep: Any) -> Any:
    if not callable(condition):
        raise TypeError(f'{method}() takes a function and its arguments, not the result {condition!r}')
    if not timeout or timeout < 0:
        raise Error(f'{method}() needs a timeout above 0, not {timeout!r}')
    what = _describe(condition, args, kwargs)
    check = functools.partial(condition, *args, **kwargs)
    # Truth is judged here: JavaScript holds an empty list to be true. Only wait() gives up at a refusal.
    judge = (lambda: refusals.holds(check)) if method == 'wait' else (lambda: bool(check()))
    options = {'timeout': timeout, 'timestep': timestep}
    return call(session().job.tenv, method, what, judge, options)


def _describe(condition: Condition, args: Any, kwargs: dict[str, Any]) -> str:
    code = getattr(condition, '__code__', None)
    if code and code.co_name == '<lambda>':
        return statement_at(code.co_filename, code.co_firstlineno)[1] or 'a lambda'
    name = getattr(condition, '__qualname__', None) or repr(condition)
    return f'{name}({", ".join([*map(repr, args), *(f"{key}={value!r}" for key, value in kwargs.items())])})'
