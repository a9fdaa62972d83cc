"""What `from osmo_gsm_tester.testenv import *` gives a test."""

import sys

from ._bridge.errors import Timeout
from ._bridge.remote import session
from .core import log as log_module
from .core import process, resource, util
from .core.event_loop import MainLoop
from .core.log import dbg, err, log
from .obj.sms import Sms

# Tests rely on the modules among these without importing them.
__all__ = [
    'MainLoop', 'Sms', 'Timeout', 'dbg', 'err', 'log', 'log_module', 'poll', 'print', 'process', 'process_module',
    'prompt', 'resource', 'sleep', 'suite', 'sys', 'tenv', 'test', 'util', 'wait', 'wait_no_raise',
]

tenv = session().job.tenv
test = tenv.test()
suite = tenv.suite()

print = tenv.print
prompt = tenv.prompt
poll = MainLoop.poll
sleep = MainLoop.sleep
wait = MainLoop.wait
wait_no_raise = MainLoop.wait_no_raise
process_module = process
