"""Standard streams, input() and pdb. The terminal is the runner's, so all of them go through it."""

from __future__ import annotations

import builtins
import io
import pdb
import sys
from types import FrameType
from typing import Any

from . import failure
from .remote import call, session, write_log


def _ask(text: str) -> str:
    return str(call(session().job.tenv, 'prompt', text))


class _LogStream(io.TextIOWrapper):
    """Logs each line at once, so that print() and the drivers' lines keep their order."""

    def __init__(self, fd: int) -> None:
        super().__init__(open(fd, 'wb', buffering=0, closefd=False), encoding='utf-8', write_through=True)
        self._unfinished = ''

    def write(self, text: str) -> int:
        *lines, self._unfinished = (self._unfinished + text).split('\n')
        for line in lines:
            write_log('log', line)
        return len(text)

    def end_line(self) -> None:
        if self._unfinished:
            self.write('\n')


class _Dialogue:
    """Collects what the debugger writes, and shows that as the prompt for its next command."""

    def __init__(self) -> None:
        self._unshown = ''

    def write(self, text: str) -> None:
        self._unshown += text

    def flush(self) -> None:
        pass

    def readline(self) -> str:
        text, self._unshown = self._unshown, ''
        return _ask(text) + '\n'


class _Debugger(pdb.Pdb):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        dialogue: Any = _Dialogue()
        super().__init__(stdin=dialogue, stdout=dialogue, nosigint=True)

    def stop_here(self, frame: FrameType) -> bool:
        return not failure.is_own(frame.f_code.co_filename) and super().stop_here(frame)

    def dispatch_call(self, frame: FrameType, arg: None) -> Any:
        # A step passes over the bridge, and over the library code that the bridge calls.
        inside = frame.f_back is not None and failure.is_own(frame.f_back.f_code.co_filename)
        is_library = frame.f_code.co_filename.startswith((sys.base_prefix, '<frozen'))
        if is_library and (inside or frame.f_back and frame.f_back.f_trace is None):
            return None
        return super().dispatch_call(frame, arg)


def install() -> None:
    sys.stdout, sys.stderr = _LogStream(1), _LogStream(2)
    setattr(builtins, 'input', lambda prompt='': _ask(str(prompt)))
    setattr(pdb, 'Pdb', _Debugger)


def end_lines() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, _LogStream):
            stream.end_line()
