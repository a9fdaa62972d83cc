"""Programs that a test starts by itself. The runner logs their output and stops them when the test ends."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import Any

from .._bridge.remote import session
from .util import Dir

__all__ = ['NetNSProcess', 'Process', 'run_local_netns_sync', 'run_local_sync']


def _create(name: str, run_dir: Any, netns: str | None, popen_args: Any, popen_kwargs: dict[str, Any]) -> Any:
    unknown = popen_kwargs.keys() - {'cwd', 'env', 'shell'}
    if unknown:
        raise TypeError(f'Process() takes cwd, env and shell from among the arguments of Popen, not {min(unknown)}')
    words: Iterable[Any] = [popen_args] if isinstance(popen_args, (str, os.PathLike)) else popen_args
    shell = ['/bin/sh', '-c'] if popen_kwargs.get('shell') else []
    program = {
        'name': name,
        'dir': Dir(os.path.abspath(run_dir)).mkdir(),
        'argv': [*shell, *map(str, words)],
        'cwd': popen_kwargs.get('cwd'),
        'env': dict(popen_kwargs.get('env') or {}),
        'netns': netns,
    }
    return session().job.tenv._new_process(program)


def Process(name: str, run_dir: Any, popen_args: Any, **popen_kwargs: Any) -> Any:
    return _create(name, run_dir, None, popen_args, popen_kwargs)


def NetNSProcess(name: str, run_dir: Any, netns: str, popen_args: Any, **popen_kwargs: Any) -> Any:
    return _create(name, run_dir, netns, popen_args, popen_kwargs)


def run_local_netns_sync(run_dir: Any, name: str, netns: str | None, popen_args: Any) -> Any:
    process = _create(name, Dir(run_dir).new_dir(name), netns, popen_args, {})
    process.launch_sync()
    return process


def run_local_sync(run_dir: Any, name: str, popen_args: Any) -> Any:
    return run_local_netns_sync(run_dir, name, None, popen_args)
