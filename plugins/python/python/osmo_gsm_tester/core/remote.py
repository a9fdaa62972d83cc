"""A machine that a test reaches over SSH."""

from __future__ import annotations

import os
import posixpath
import shlex
from collections.abc import Mapping
from typing import Any

from . import log, process
from .util import Dir

__all__ = ['RemoteHost']


class RemoteHost(log.Origin):
    def __init__(
        self, run_dir: Any, remote_user: str = 'root', remote_host: str = 'localhost', remote_cwd: Any = None,
        remote_port: Any = None,
    ) -> None:
        super().__init__(log.C_RUN, f'host-{remote_user}@{remote_host}')
        self.remote_user, self.remote_host, self.remote_port = remote_user, remote_host, remote_port
        self.remote_cwd = remote_cwd
        self.remote_env: Mapping[str, Any] = {}
        self.run_dir = Dir(Dir(run_dir).new_dir(self.name()))

    def user(self) -> str:
        return self.remote_user

    def host(self) -> str:
        return self.remote_host

    def cwd(self) -> Any:
        return self.remote_cwd

    def get_remote_port(self) -> Any:
        return self.remote_port

    def get_remote_env(self) -> Mapping[str, Any]:
        return self.remote_env

    def set_remote_env(self, remote_env_dict: Mapping[str, Any]) -> None:
        self.remote_env = remote_env_dict

    def RemoteProcess(self, name: str, popen_args: Any, remote_env: Any = None, **popen_kwargs: Any) -> Any:
        return process.RemoteProcess(*self._place(name), popen_args, remote_env, self.remote_port, **popen_kwargs)

    def RemoteNetNSProcess(self, name: str, netns: str, popen_args: Any, **popen_kwargs: Any) -> Any:
        popen_kwargs.setdefault('remote_port', self.remote_port)
        return process.RemoteNetNSProcess(*self._place(name), netns, popen_args, **popen_kwargs)

    def RemoteProcessSafeExit(
        self, name: str, remote_dir: Any, popen_args: Any, remote_env: Any = None, wait_time_sec: float = 5,
        **popen_kwargs: Any,
    ) -> Any:
        """Every remote program ends with its test, so this needs no wrapper."""
        self.create_remote_dir(remote_dir)
        return self.RemoteProcess(name, popen_args, remote_env, **popen_kwargs)

    def run_remote_sync(self, name: str, popen_args: Any) -> Any:
        program = self.RemoteProcess(name, popen_args, self.remote_env)
        program.launch_sync()
        return program

    def create_remote_dir(self, remote_dir: Any) -> None:
        self._run('mkdir', 'mkdir', '-p', '--', remote_dir)

    def rm_remote_dir(self, remote_dir: Any) -> None:
        if self._is_dir(remote_dir):
            self._run('rm', 'rm', '-rf', '--', remote_dir)

    def recreate_remote_dir(self, remote_dir: Any) -> None:
        self.rm_remote_dir(remote_dir)
        self.create_remote_dir(remote_dir)

    def inst_compatible_for_remote(self) -> bool:
        """Whether the host can run programs that are built for the main unit."""
        return self._run('uname', 'uname', '-m').strip() == os.uname().machine

    def scp(self, name: str, local_path: Any, remote_path: Any) -> None:
        """Copies a file or a tree. A directory that exists receives it under its own name."""
        source, target = os.path.abspath(local_path), self._absolute(remote_path)
        if self._is_dir(target):
            target = posixpath.join(target, os.path.basename(source))
        if not os.path.isdir(source):
            self._connection().upload(source, target)
        for directory, _, files in os.walk(source, followlinks=True):
            there = posixpath.join(target, os.path.relpath(directory, source))
            self._run(name, 'mkdir', '-p', '--', posixpath.normpath(there))
            for file in files:
                self._connection().upload(os.path.join(directory, file), posixpath.join(there, file))

    def scpfrom(self, name: str, remote_path: Any, local_path: Any) -> None:
        """As scp(), the other way."""
        source, target = self._absolute(remote_path), os.path.abspath(local_path)
        if os.path.isdir(target):
            target = os.path.join(target, posixpath.basename(source))
        if not self._is_dir(source):
            self._connection().download(source, target)
            return
        os.makedirs(target, exist_ok=True)
        for file in self._run(name, 'find', f'{source}/', '-follow', '-type', 'f', '-print0').split('\0')[:-1]:
            # From the root, so that no name that the host gives can lead out of the target.
            inside = posixpath.normpath('/' + posixpath.relpath(file, source))
            self._connection().download(file, target + inside)

    def _place(self, name: str) -> tuple[str, str, str, str, Any]:
        return name, self.run_dir.new_dir(name), self.remote_user, self.remote_host, self.remote_cwd

    def _connection(self) -> Any:
        return process.ssh_host(self.remote_user, self.remote_host, self.remote_port)

    def _run(self, name: str, *argv: Any) -> str:
        return str(self.run_remote_sync(name, shlex.join(map(str, argv))).get_stdout())

    def _is_dir(self, path: Any) -> bool:
        return bool(self.RemoteProcess('test', shlex.join(['test', '-d', str(path)])).launch_sync(False) == 0)

    def _absolute(self, path: Any) -> str:
        start = '/' if posixpath.isabs(str(path)) else self._run('pwd', 'pwd').rstrip('\n')
        return posixpath.normpath(posixpath.join(start, str(path)))
