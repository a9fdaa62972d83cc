"""The conversation with the runner: calls, the promises that they return, and callbacks."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, Protocol

from . import codec, failure
from .channel import Channel, Message
from .codec import Wire
from .errors import Interrupted, exception_for

# How often a thread looks for its result while another thread reads the events.
_TURN_SECONDS = 0.005


class ProxyMaker(Protocol):
    def __call__(self, class_name: str) -> object:
        ...


class Session:
    """Every call blocks until its promise has settled, and serves the runner's callbacks meanwhile."""

    def __init__(self, make_proxy: ProxyMaker) -> None:
        self.channel = Channel()
        self._make_proxy = make_proxy
        self._proxies: dict[int, object] = {}
        self._proxy_handles: dict[int, int] = {}
        # The test's own objects and exceptions, by id(). Holding them here keeps those ids unique.
        self._own: dict[int, Any] = {}
        self._runner_errors: dict[int, Wire] = {}
        self._settled: dict[int, Message] = {}
        self._reading = threading.Lock()
        self._abort_reason: Wire = None
        self.job = self._decode(self.channel.next_event()['job'])
        self._adapter = self._proxy_handles[id(self.job.adapter)]

    def ask(self, method: str, *args: Any, raises: str | None = None) -> Any:
        """Calls a method of the plugin's Adapter."""
        request = {'op': 'call', 'target': self._adapter, 'name': method, 'args': self._encode(args)}
        return self._unwrap(self.channel.request(request), raises)

    def finish(self, error: BaseException | None) -> None:
        """Reports the end of the test's code, and serves its clean-ups until the runner ends this process."""
        if isinstance(error, Interrupted):
            self._serve(lambda: self._abort_reason is not None)
        self.channel.notify({'op': 'done'} if error is None else {'op': 'done', 'error': self._describe(error)})
        self._serve(lambda: False)

    def _unwrap(self, outcome: Message, raises: str | None) -> Any:
        if 'error' in outcome:
            raise self._exception(outcome['error'], raises)
        return self._decode(outcome['value'], raises)

    def _serve(self, until: Callable[[], bool]) -> None:
        while not until():
            if not self._reading.acquire(timeout=_TURN_SECONDS):
                continue
            try:
                event = {} if until() else self.channel.next_event()
                if event.get('op') == 'settle':
                    self._settled[event['id']] = event
                elif event.get('op') == 'abort':
                    self._abort_reason = event['error']
            finally:
                self._reading.release()
            if event.get('op') == 'invoke':
                self._invoke(event)
            elif event.get('op') == 'abort':
                self.channel.interrupt()

    def _invoke(self, event: Message) -> None:
        answer = {'op': 'return', 'id': event['id']}
        try:
            callback = self._own[event['callback']]
            answer['value'] = self._encode(callback(*_accepted(callback, self._decode(event['args']))))
        except BaseException as error:
            self.channel.notify({**answer, 'error': self._describe(error)})
            if not isinstance(error, Exception):
                raise
        else:
            self.channel.notify(answer)

    def _encode(self, value: Any) -> Wire:
        return codec.encode(value, self._handle_of)

    def _decode(self, wire: Wire, raises: str | None = None) -> Any:
        return codec.decode(wire, lambda handle: self._thing_of(handle, raises))

    def _handle_of(self, value: Any) -> Wire:
        if id(value) in self._proxy_handles:
            return {'type': 'object', 'id': self._proxy_handles[id(value)]}
        if isinstance(value, BaseException):
            return self._describe(value)
        self._own[id(value)] = value
        if callable(value):
            return {'type': 'callback', 'id': id(value)}
        return {'type': 'opaque', 'id': id(value), 'text': str(value)}

    def _thing_of(self, wire: Wire, raises: str | None) -> Any:
        if wire['type'] == 'error':
            return self._exception(wire, None)
        handle = wire['id']
        if wire['type'] in ('callback', 'opaque'):
            return self._own[handle]
        if wire['type'] == 'promise':
            self._serve(lambda: handle in self._settled)
            return self._unwrap(self._settled[handle], raises)
        if handle not in self._proxies:
            proxy = self._proxies.setdefault(handle, self._make_proxy(wire.get('text', 'function')))
            self._proxy_handles[id(proxy)] = handle
        return self._proxies[handle]

    def _exception(self, wire: Wire, raises: str | None) -> BaseException:
        if 'guestId' in wire:
            own: BaseException = self._own[wire['guestId']]
            return own
        error = exception_for(wire, raises)
        self._own[id(error)] = error
        self._runner_errors[id(error)] = wire
        return error

    def _describe(self, error: BaseException) -> Wire:
        if isinstance(error, Interrupted) and self._abort_reason:
            reason = self._abort_reason
            if 'guestId' in reason:
                # A callback of the test has raised it, and that place says more than where the test was waiting.
                return self._describe(self._own[reason['guestId']])
            return {**reason, 'stack': failure.format_traceback(error, f'Interrupted: {reason["message"]}')}
        stack = failure.format_traceback(error)
        wire = self._runner_errors.get(id(error))
        if wire:
            # An error that no driver meant to raise is a bug, and its place in the driver matters.
            unplanned = wire['name'] != 'CellrigError' and 'stack' in wire and not isinstance(error, TypeError)
            return {**wire, 'stack': f'{stack}\n\nIn the runner:\n{wire["stack"]}' if unplanned else stack}
        self._own[id(error)] = error
        name, message = type(error).__name__, failure.message_of(error)
        return {'type': 'error', 'guestId': id(error), 'name': name, 'message': message, 'stack': stack}


def _accepted(callback: Callable[..., Any], args: list[Any]) -> list[Any]:
    """A TypeScript caller expects a function to ignore the arguments that it does not declare."""
    if not args:
        return args
    import inspect  # slow to load, and few tests get here

    try:
        kinds = [parameter.kind for parameter in inspect.signature(callback).parameters.values()]
    except ValueError:
        return args
    if inspect.Parameter.VAR_POSITIONAL in kinds:
        return args
    return args[: sum(kind <= inspect.Parameter.POSITIONAL_OR_KEYWORD for kind in kinds)]
