"""JSON lines to and from the runner, and the interruption that may come between them."""

from __future__ import annotations

import json
import os
import signal
import threading
from typing import Any

from .errors import Interrupted

Message = dict[str, Any]

_CALL_FD = 3
_EVENT_FD = 4


class Channel:
    """Any thread may use it. An interruption is raised in the main thread, once, and never within a message."""

    def __init__(self) -> None:
        for fd in (_CALL_FD, _EVENT_FD):
            os.set_inheritable(fd, False)
        self._requests = open(_CALL_FD, 'wb', closefd=False)
        self._replies = open(_CALL_FD, 'rb', closefd=False)
        self._events = open(_EVENT_FD, 'rb', closefd=False)
        self._pid = os.getpid()
        self._calling = threading.Lock()
        self._main_is_busy = False
        self._interruptible = False
        self._interruption_due = False
        signal.signal(signal.SIGUSR1, lambda *_: self.interrupt())

    @property
    def is_inherited(self) -> bool:
        """True in a forked child, which must keep off it."""
        return os.getpid() != self._pid

    def allow_interruption(self, allowed: bool) -> None:
        self._interruptible = allowed
        self._raise_if_due()

    def interrupt(self) -> None:
        self._interruption_due = True
        self._raise_if_due()

    def notify(self, message: Message) -> None:
        self._exchange(message, answered=False)

    def request(self, message: Message) -> Message:
        return _parse(self._exchange(message, answered=True))

    def next_event(self) -> Message:
        """Blocks. The runner sends an event with its signal, so the caller finds an interruption here."""
        self._set_busy(True)
        try:
            return _parse(self._events.readline())
        finally:
            self._set_busy(False)

    def _exchange(self, message: Message, answered: bool) -> bytes:
        if self.is_inherited:
            raise RuntimeError('only the process of the test itself can reach tenv and the drivers. Use a thread')
        line = json.dumps(message, allow_nan=False).encode() + b'\n'
        self._set_busy(True)
        try:
            with self._calling:
                self._requests.write(line)
                self._requests.flush()
                return self._replies.readline() if answered else b''
        finally:
            self._set_busy(False)
            self._raise_if_due()

    def _set_busy(self, busy: bool) -> None:
        if _in_main_thread():
            self._main_is_busy = busy

    def _raise_if_due(self) -> None:
        if self._interruption_due and self._interruptible and not self._main_is_busy and _in_main_thread():
            self._interruptible = False
            raise Interrupted


def _in_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _parse(line: bytes) -> Message:
    if not line:
        os._exit(1)  # The runner has gone, and nobody is left to tell.
    message: Message = json.loads(line)
    return message
