"""Proxies for the runner's objects."""

from __future__ import annotations

import functools
import os
from collections.abc import Iterator
from typing import Any

from ..core.util import Dir
from . import refusals
from .errors import compose
from .session import Session


@functools.cache
def session() -> Session:
    """The one session of this process."""
    return Session(_make_proxy)


def call(target: Remote, method: str, *args: Any) -> Any:
    """Calls the runner's method, also where a subclass of Remote has one of the same name."""
    return session().ask('call', target, method, args)


def write_log(level: str, text: str) -> None:
    if session().channel.is_inherited:
        os.write(1, f'{text}\n'.encode(errors='replace'))
    else:
        call(session().job.tenv, level, text)


class Method:
    """A method of a remote object, bound to it."""

    def __init__(self, owner: Remote, name: str, traits: Any) -> None:
        self.__self__ = owner
        self.__name__ = name
        self._traits = traits

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        def ask() -> Any:
            return session().ask('call', self.__self__, self.__name__, args, kwargs or None, raises=self._traits.raises)

        result = refusals.answer(ask) if self._traits.is_question else ask()
        return tuple(result) if self._traits.returns_tuple else result

    def __repr__(self) -> str:
        return f'{self.__self__}.{self.__name__}'


class Remote:
    """An object of the runner's. Attributes that the object lacks can be set too, and stay on this side."""

    def __init_subclass__(cls, serves: str | None = None) -> None:
        """`serves` names the runner's class that the subclass adds Python's ways to."""
        _CLASSES[serves or cls.__name__] = cls

    def __getattr__(self, name: str) -> Any:
        if name.startswith('__'):
            raise AttributeError(name)
        member = session().ask('get', self, name)
        if 'missing' in member:
            if name == 'run_dir' and hasattr(self, '_run_dir'):
                return Dir(self._run_dir)
            raise AttributeError(member.missing)
        if 'value' in member:
            return tuple(member.value) if member.returns_tuple and isinstance(member.value, list) else member.value
        return vars(self).setdefault(name, Method(self, name, member))

    def __setattr__(self, name: str, value: Any) -> None:
        if not session().ask('set', self, name, value):
            vars(self)[name] = value

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *session().ask('names', self)})

    def __str__(self) -> str:
        return str(session().ask('text', self))

    def __repr__(self) -> str:
        return str(self)

    def __iter__(self) -> Iterator[Any]:
        items = session().ask('items', self)
        if items is None:
            raise TypeError(f'{session().ask("describe", self)} is not iterable')
        return iter(items)

    def __enter__(self) -> Remote:
        if not any(hasattr(self, name) for name in _CLOSERS):
            raise TypeError(f'{session().ask("describe", self)} has no {" or ".join(_CLOSERS)} for "with"')
        opener = _CLOSERS[next(name for name in _CLOSERS if hasattr(self, name))]
        if hasattr(self, opener):
            getattr(self, opener)()
        return self

    def __exit__(self, *_: object) -> None:
        next(getattr(self, name) for name in _CLOSERS if hasattr(self, name))()

    def log(self, *messages: Any, **named_items: Any) -> None:
        write_log('log', self._log_line(messages, named_items))

    def dbg(self, *messages: Any, **named_items: Any) -> None:
        write_log('dbg', self._log_line(messages, named_items))

    def err(self, *messages: Any, **named_items: Any) -> None:
        write_log('err', self._log_line(messages, named_items))

    def _log_line(self, messages: tuple[Any, ...], named_items: dict[str, Any]) -> str:
        return f'{self}: {compose(messages, named_items)}'


_CLASSES: dict[str, type[Remote]] = {}
# The methods that end a "with" block, each with the one that begins it.
_CLOSERS = {'disconnect': 'connect', 'close': 'open', 'stop': 'start'}


class Function(Remote, serves='function'):
    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return session().ask('call', self, None, args, kwargs or None)


def _make_proxy(class_name: str) -> Remote:
    return object.__new__(_CLASSES.get(class_name) or type(class_name, (Remote,), {}))
