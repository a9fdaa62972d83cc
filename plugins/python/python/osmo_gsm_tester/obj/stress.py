"""Load on a machine, from the program `stress`."""

from __future__ import annotations

import re
from typing import Any

from ..core import log, process
from ..core.util import Dir


class StressTool(log.Origin):
    STRESS_BIN = 'stress'

    def __init__(self, testenv: Any, run_node: Any = None) -> None:
        super().__init__(log.C_RUN, self.STRESS_BIN)
        self.testenv = testenv
        self.proc: Any = None
        self._node = run_node

    def runs_locally(self) -> bool:
        return self._node is None or bool(self._node.is_local())

    def start(self, cpu_workers: int = 0, mem_workers: int = 0, io_workers: int = 0, timeout: int = 0) -> None:
        """Returns once it starts its workers. Without a timeout in seconds, it has to run until stop()."""
        if max(cpu_workers, mem_workers, io_workers) <= 0:
            raise ValueError('stress needs at least one of cpu_workers, mem_workers and io_workers')
        if self.proc and self.proc.is_running():
            raise log.Error('stress is already started')
        counts = {'cpu': cpu_workers, 'vm': mem_workers, 'io': io_workers, 'timeout': timeout}
        argv = [self.STRESS_BIN]
        for option, count in counts.items():
            argv += [f'--{option}', str(count)] if count > 0 else []
        self.run_dir = Dir(self.testenv.test().get_run_dir().new_dir(self.name()))
        host = self.testenv._host(self._node.conf if self._node else None)
        self.proc = process._create(process.Process, self.name(), self.run_dir, argv, {}, host=host)
        self.proc.launch()
        self.proc.wait_for_output(re.compile('dispatching hogs'))
        if timeout <= 0:
            self.testenv.remember_to_stop(self.proc)

    def stop(self) -> None:
        if self.proc:
            self.testenv.stop_process(self.proc)
