"""pdb, on the runner's terminal and blind to the bridge."""

from __future__ import annotations

import pdb
import sys
from types import FrameType
from typing import Any

from . import failure
from .console import ask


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
        return ask(text) + '\n'


class Debugger(pdb.Pdb):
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
