"""Programs that a test starts by itself. The runner logs their output and stops them when the test ends."""

from __future__ import annotations

import os
import re
import signal
import socket
from collections.abc import Mapping
from typing import Any

from .._bridge.errors import Error
from .._bridge.remote import Remote, session
from .util import Dir

__all__ = [
    'NetNSProcess', 'Process', 'RemoteNetNSProcess', 'RemoteProcess', 'run_local_netns_sync', 'run_local_sync',
]

_RESET_COLORS = '\033[0;m'


class Process(Remote, serves='SupervisedProcess'):
    """The drivers' programs are of this class too."""

    def __new__(cls, name: str, run_dir: Any, popen_args: Any, **popen_kwargs: Any) -> Any:
        return _create(cls, name, run_dir, popen_args, popen_kwargs)

    @property
    def killed(self) -> signal.Signals | None:
        """The signal with which the test has ended it."""
        number = self._killed
        return None if number is None else signal.Signals(number)

    def grep_output(self, which: str, regex: Any, since_mark: int = 0, line_nrs: bool = False) -> list[Any]:
        """The lines that match. Their numbers count from the mark."""
        lines = enumerate(self.get_output(which, since_mark).splitlines(), 1)
        return [(number, line) if line_nrs else line for number, line in lines if re.search(regex, line)]

    def RunError(self, msg_prefix: str) -> Error:
        return Error(f'{msg_prefix}: {self.name()} exited with status {self.result}')

    @staticmethod
    def end_ansi_colors(txt: str) -> str:
        is_colored = '\033[' in txt.rpartition(_RESET_COLORS)[2]
        return txt + _RESET_COLORS if is_colored else txt


class NetNSProcess(Process):
    def __new__(cls, name: str, run_dir: Any, netns: str, popen_args: Any, **popen_kwargs: Any) -> Any:
        return _create(cls, name, run_dir, popen_args, popen_kwargs, netns=netns)


class RemoteProcess(Process):
    """As with ssh, the host's shell reads the words of `popen_args`, joined by spaces."""

    def __new__(
        cls, name: str, run_dir: Any, remote_user: str, remote_host: str, remote_cwd: Any, popen_args: Any,
        remote_env: Mapping[str, Any] | None = None, remote_port: Any = None, **popen_kwargs: Any,
    ) -> Any:
        netns = popen_kwargs.pop('netns', None)
        _check_keywords(popen_kwargs)
        # Popen's arguments would apply to the ssh client, and there is none.
        options = {'shell': True, 'cwd': remote_cwd or None, 'env': remote_env}
        host = ssh_host(remote_user, remote_host, remote_port)
        process = _create(cls, name, run_dir, ' '.join(_words(popen_args)), options, host=host, netns=netns)
        vars(process).update(
            remote_user=remote_user, remote_host=remote_host, remote_cwd=remote_cwd, remote_port=remote_port
        )
        return process


class RemoteNetNSProcess(RemoteProcess):
    def __new__(
        cls, name: str, run_dir: Any, remote_user: str, remote_host: str, remote_cwd: Any, netns: str, popen_args: Any,
        **popen_kwargs: Any,
    ) -> Any:
        place = (remote_user, remote_host, remote_cwd)
        return super().__new__(cls, name, run_dir, *place, popen_args, netns=netns, **popen_kwargs)


def run_local_netns_sync(run_dir: Any, name: str, netns: str | None, popen_args: Any) -> Any:
    process = _create(NetNSProcess if netns else Process, name, Dir(run_dir).new_dir(name), popen_args, {}, netns=netns)
    process.launch_sync()
    return process


def run_local_sync(run_dir: Any, name: str, popen_args: Any) -> Any:
    return run_local_netns_sync(run_dir, name, None, popen_args)


def ssh_host(user: str, host: str, port: Any) -> Any:
    """The runner's connection to a host, which all programs there share."""
    try:
        addr = socket.gethostbyname(host)
    except OSError as error:
        raise Error(f'cannot find the host "{host}": {error.strerror}. Give its IPv4 address') from None
    node = {'run_type': 'ssh', 'ssh_user': user, 'ssh_addr': addr, 'ssh_port': str(port) if port else None}
    return session().job.tenv._host(node)


def _words(popen_args: Any) -> list[str]:
    return [str(word) for word in ([popen_args] if isinstance(popen_args, (str, os.PathLike)) else popen_args)]


def _check_keywords(popen_kwargs: Mapping[str, Any]) -> None:
    unknown = popen_kwargs.keys() - {'cwd', 'env', 'shell'}
    if unknown:
        raise TypeError(f'Process() takes cwd, env and shell from among the arguments of Popen, not {min(unknown)}')


def _create(
    cls: type[Process], name: str, run_dir: Any, popen_args: Any, popen_kwargs: Mapping[str, Any], **place: Any
) -> Any:
    _check_keywords(popen_kwargs)
    directory = Dir(os.path.abspath(run_dir))
    shell = ['/bin/sh', '-c'] if popen_kwargs.get('shell') else []
    program = {
        'name': name,
        'dir': directory.mkdir(),
        'argv': [*shell, *_words(popen_args)],
        'cwd': popen_kwargs.get('cwd'),
        'env': {key: str(value) for key, value in (popen_kwargs.get('env') or {}).items()},
        **place,
    }
    process = session().job.tenv._new_process(program)
    object.__setattr__(process, '__class__', cls)
    vars(process).update(run_dir=directory, popen_args=popen_args)
    return process
