"""tenv and the suite: the runner's tenv, with the parts that need Python's side."""

from __future__ import annotations

import os
from types import ModuleType
from typing import Any

from ..core.util import Dir
from ..obj.stress import StressTool
from .errors import compose
from .remote import Remote, call, write_log
from .running_test import Test


class Trial:
    def __init__(self, remote: Any, run_dir: Dir) -> None:
        self._remote = remote
        self._run_dir = run_dir

    def name(self) -> str:
        return os.path.basename(self.path)

    @property
    def path(self) -> str:
        return str(self._remote.dir)

    @property
    def dir(self) -> Dir:
        return Dir(self.path)

    def get_run_dir(self) -> Dir:
        return self._run_dir

    def has_bin_tar(self, bin_name: str, run_label: str | None = None) -> bool:
        return bool(self._remote.has(bin_name, run_label or None))

    def get_inst(self, bin_name: str, run_label: str | None = None) -> str:
        return str(self._remote.sysroot(bin_name, run_label or None).dir)


class Suite:
    """Older tests, and the manual, call on `suite` what newer ones call on `tenv`."""

    def __init__(self, tenv: TestEnv) -> None:
        self._tenv = tenv

    def __getattr__(self, name: str) -> Any:
        return getattr(self._tenv, name)

    def __repr__(self) -> str:
        return self.name()

    def name(self) -> str:
        """With its scenarios: 'sms:trx'."""
        return os.path.basename(self.get_run_dir())

    def suite_name(self) -> str:
        return str(self._tenv._suite.name)

    def get_run_dir(self) -> Dir:
        return Dir(self._tenv._suite.run_dir)

    def trial(self) -> Trial:
        return Trial(self._tenv._suite.trial, Dir(os.path.dirname(self.get_run_dir())))

    def config(self) -> Any:
        """The `config:` of the suite and its scenarios together."""
        return self._tenv._suite_config

    @property
    def current_test(self) -> Test:
        return self._tenv.test()


class TestEnv(Remote, serves='tenv'):
    def __str__(self) -> str:
        return 'tenv'

    def test(self) -> Test:
        if '_test' not in vars(self):
            vars(self)['_test'] = Test(call(self, 'test'))
        test: Test = vars(self)['_test']
        return test

    def suite(self) -> Suite:
        suite: Suite = vars(self).setdefault('_suite_view', Suite(self))
        return suite

    @property
    def suite_run(self) -> Suite:
        return self.suite()

    def stress(self, run_node: Any = None) -> StressTool:
        return StressTool(self, run_node)

    def print(self, *messages: Any, **named_items: Any) -> None:
        write_log('log', compose(messages, named_items))

    def prompt(self, *msgs: Any, **msg_details: Any) -> str:
        return str(call(self, 'prompt', compose(msgs, msg_details) or None))

    def poll(self, may_block: bool = False) -> None:
        """Lets callbacks run, and an interruption in."""
        call(self, 'sleep', 0)

    def register_for_cleanup(self, *obj: Any) -> None:
        """The runner's own objects are cleaned up in any case."""
        for one in obj:
            if not isinstance(one, Remote):
                self.defer(one.cleanup)

    def test_import_modules_register_for_cleanup(self, mod: ModuleType) -> None:
        """Each test has an interpreter of its own, so no module outlives it."""

    def _log_line(self, messages: tuple[Any, ...], named_items: dict[str, Any]) -> str:
        return compose(messages, named_items)
