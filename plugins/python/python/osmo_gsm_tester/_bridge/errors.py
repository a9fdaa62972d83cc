"""The exceptions of the runner's errors, under the names that tests catch them by."""

from __future__ import annotations

from typing import Any


def compose(messages: tuple[Any, ...], named_items: dict[str, Any]) -> str:
    """One line from the arguments of log() or Error(): ('a', 1), {'b': 2} gives "a 1 {b=2}"."""
    named = ', '.join(f'{key}={value!r}' for key, value in sorted(named_items.items()) if not key.startswith('_'))
    return ' '.join([*map(str, messages), *([f'{{{named}}}'] if named else [])])


class Error(Exception):
    """What drivers raise. `code` is cellrig's error code, such as 'rejected'."""

    code: str | None = None

    def __init__(self, *messages: Any, origin: Any = None, **named_items: Any) -> None:
        super().__init__(('' if origin is None else f'{origin}: ') + compose(messages, named_items))


class Timeout(Error):
    pass


class NoResourceExn(Error):
    pass


class CtrlInterfaceExn(Error):
    pass


class VtyInterfaceExn(Error):
    pass


class RateCountersExn(Error):
    pass


class NotFound(Error, RuntimeError):
    pass


class Interrupted(BaseException):
    """The test has failed from outside. As no Exception, it passes a loop that retries on errors."""


_BY_CODE = {'no-resource': NoResourceExn, 'not-found': NotFound, 'timeout': Timeout}
_BY_NAME = {'RangeError': ValueError, 'TypeError': TypeError}
_BY_REQUEST = {cls.__name__: cls for cls in (CtrlInterfaceExn, RateCountersExn, VtyInterfaceExn)}


def exception_for(wire: dict[str, Any], raises: str | None) -> Exception:
    """The exception for an error of the runner's. `raises` names the class that the called method is known for."""
    if wire['name'] in _BY_NAME:
        return _BY_NAME[wire['name']](wire['message'])
    error = (_BY_REQUEST[raises] if raises else _BY_CODE.get(wire.get('code', ''), Error))(wire['message'])
    error.code = wire.get('code')
    return error
