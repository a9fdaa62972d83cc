"""Standard streams, input() and pdb. The terminal is the runner's, so all of them go through it."""

from __future__ import annotations

import builtins
import io
import sys
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType

from .remote import call, session, write_log


def ask(text: str) -> str:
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


class _PdbFinder:
    """Puts our debugger into pdb when that is imported. To import it for every test would double Python's start."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name) if name == 'pdb' else None
        if spec and spec.origin:
            spec.loader = _PdbLoader(name, spec.origin)
        return spec


class _PdbLoader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _adapt(module)


def _adapt(pdb: ModuleType) -> None:
    from .debugger import Debugger

    setattr(pdb, 'Pdb', Debugger)


def install() -> None:
    sys.stdout, sys.stderr = _LogStream(1), _LogStream(2)
    setattr(builtins, 'input', lambda prompt='': ask(str(prompt)))
    if 'pdb' in sys.modules:
        _adapt(sys.modules['pdb'])
    else:
        sys.meta_path.insert(0, _PdbFinder())


def end_lines() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, _LogStream):
            stream.end_line()
