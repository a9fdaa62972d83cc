"""Runs the test that the runner names."""

from __future__ import annotations

import os
import sys
from types import ModuleType

from ..core import process  # noqa: F401 (a proxy's class has to exist before its first object)
from ..obj import osmo_ctrl, sms  # noqa: F401
from . import console, environment  # noqa: F401
from .remote import session


def _execute(path: str, debug: bool) -> None:
    suite_dir = os.path.dirname(path)
    sys.argv = [path]
    # This package keeps its compiled form, and the lab's suites get no __pycache__.
    sys.dont_write_bytecode = True
    sys.path.insert(1, os.path.join(suite_dir, 'lib'))
    module = ModuleType(f'{os.path.basename(suite_dir)}.{os.path.basename(path)}')
    module.__file__ = path
    sys.modules[module.__name__] = module
    with open(path, 'rb') as source:
        code = compile(source.read(), path, 'exec', dont_inherit=True)
    if debug:
        import pdb

        # Pdb.run() would swallow a "quit", and the test would pass unfinished.
        debugger = pdb.Pdb()
        debugger.reset()
        sys.settrace(debugger.trace_dispatch)
    exec(code, vars(module))


def main() -> None:
    bridge = session()
    console.install()
    failure: BaseException | None = None
    try:
        try:
            bridge.channel.allow_interruption(True)
            _execute(bridge.job.file, bridge.job.debug)
        finally:
            sys.settrace(None)
            bridge.channel.allow_interruption(False)
    except BaseException as error:
        failure = error
    console.end_lines()
    bridge.finish(failure)
