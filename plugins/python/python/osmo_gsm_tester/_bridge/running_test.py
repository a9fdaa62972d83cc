"""`test`: the running test's verdict, log and report fragments."""

from __future__ import annotations

import os
import sys
import time
import traceback
from types import TracebackType
from typing import Any

from ..core.log import dbg, err, log
from ..core.util import Dir
from . import failure
from .errors import Error, Interrupted
from .remote import session


class ReportFragment:
    """A step that is reported as a test case of its own: a "with" block, or a result given outright."""

    def __init__(self, remote: Any, name: str, output: str | None) -> None:
        self.name = name
        self.result = Test.UNKNOWN
        self._remote = remote
        self._output = output

    def __enter__(self) -> ReportFragment:
        return self

    def __exit__(self, kind: object, error: BaseException | None, _: TracebackType | None) -> None:
        self.result = Test.PASS if error is None else Test.FAIL
        # The runner fails an open fragment with the reason for the interruption.
        if not isinstance(error, Interrupted):
            self._remote.end(None if error is None else failure.format_traceback(error))

    def got_result(self, result: str) -> None:
        self.result = result
        if self._output:
            log(self._output)
        self._remote.end(None if result == Test.PASS else self._output or f'the result is {result}')


class Test:
    UNKNOWN = 'UNKNOWN'
    SKIP = 'skip'
    PASS = 'pass'
    FAIL = 'FAIL'

    log = staticmethod(log)
    dbg = staticmethod(dbg)
    err = staticmethod(err)

    def __init__(self, remote: Any) -> None:
        self._remote = remote
        self._report_stdout: str | None = None
        self.path: str = session().job.file
        self.basename = os.path.basename(self.path)
        self.status = Test.UNKNOWN
        self.fail_type: str | None = None
        self.fail_message: Any = None
        self.report_fragments: list[ReportFragment] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._remote, name)

    def __repr__(self) -> str:
        return str(self.name())

    @property
    def suite_run(self) -> Any:
        return session().job.tenv.suite()

    @property
    def start_timestamp(self) -> float:
        return time.time() - float(self.elapsed_time())

    def src(self) -> str:
        """The test's name, with the line that it has reached."""
        lines = [line for frame, line in traceback.walk_stack(sys._getframe()) if frame.f_code.co_filename == self.path]
        return f'{self.basename}:{lines[0]}' if lines else self.basename

    def module_name(self) -> str:
        return os.path.splitext(str(self.name()))[0]

    def config_test_specific(self) -> Any:
        return session().job.tenv.config_test_specific()

    def get_run_dir(self) -> Dir:
        return Dir(self._remote.get_run_dir())

    def set_fail(self, fail_type: str, fail_message: Any, tb_str: str | None = None, src: Any = None) -> None:
        stack = tb_str or failure.format_stack(f'{fail_type}: {fail_message}')
        self._remote.set_fail(str(fail_type), str(fail_message), stack)
        self.status, self.fail_type, self.fail_message = Test.FAIL, fail_type, fail_message

    def set_skip(self, reason: str | None = None) -> None:
        self._remote.set_skip(reason)
        if self.status != Test.FAIL:
            self.status = Test.SKIP

    def set_pass(self) -> None:
        """The test passes if it reaches its end, as it would anyway."""
        if self.status in (Test.FAIL, Test.SKIP):
            raise Error(f'set_pass() cannot take back set_{self.status.lower()}(). Decide first, then call one of them')
        self.status = Test.PASS

    def set_report_stdout(self, text: str) -> None:
        self._remote.set_report_stdout(text)
        self._report_stdout = text

    def report_stdout(self) -> str:
        return self.get_log_output() if self._report_stdout is None else self._report_stdout

    def set_kpis(self, kpis: dict[Any, Any]) -> None:
        if not isinstance(kpis, dict):
            raise Error(f'set_kpis() takes a dict, not a {type(kpis).__name__}')
        self._remote.set_kpis(_as_kpi(kpis))

    def report_fragment(self, name: str, result: str | None = None, output: str | None = None, **_: Any) -> Any:
        fragment = ReportFragment(self._remote.begin_fragment(name), name, output)
        self.report_fragments.append(fragment)
        if result is not None:
            fragment.got_result(result)
        return fragment

    def get_log_mark(self) -> int:
        return os.path.getsize(self.get_run_dir().child('log'))

    def get_log_output(self, since_mark: int = 0) -> str:
        with open(self.get_run_dir().child('log'), 'rb') as log_file:
            log_file.seek(since_mark)
            return log_file.read().decode(errors='replace')


def _as_kpi(value: Any) -> Any:
    """A report has names, lists, numbers and text. Anything else counts as its text."""
    if isinstance(value, dict):
        return {str(name): _as_kpi(item) for name, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [_as_kpi(item) for item in value]
    return value if isinstance(value, (str, int, float)) else str(value)
