"""How an exception reads in the runner's console and report."""

from __future__ import annotations

import os
import traceback
from collections.abc import Iterable

from .statement import statement_at

_OWN_DIRECTORY = os.path.dirname(os.path.dirname(os.path.dirname(__file__))) + os.sep


def is_own(filename: str) -> bool:
    return filename.startswith(_OWN_DIRECTORY)


def _tests_frames(frames: Iterable[traceback.FrameSummary]) -> traceback.StackSummary:
    return traceback.StackSummary.from_list([frame for frame in frames if not is_own(frame.filename)])


def format_traceback(error: BaseException, last_line: str | None = None) -> str:
    """Python's usual traceback without this package's frames, optionally with another last line."""
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    while link:
        link.stack = _tests_frames(link.stack)
        link = link.__cause__ or link.__context__
    lines = list(report.format())
    if last_line is not None:
        lines[-len(list(report.format_exception_only())):] = [last_line]
    return ''.join(lines).rstrip().replace(f'{__package__}.errors.', '')


def format_stack(last_line: str) -> str:
    """A traceback of the present place, for a failure that raises nothing."""
    frames = _tests_frames(traceback.extract_stack()).format()
    return ''.join(['Traceback (most recent call last):\n', *frames, last_line])


def message_of(error: BaseException) -> str:
    """An exception without a message, as from a bare assert, is described by its statement."""
    frames = _tests_frames(traceback.extract_tb(error.__traceback__))
    if isinstance(error, SystemExit):
        return f'the test called exit({"" if error.code is None else repr(error.code)}). It passes by reaching its end'
    if str(error) or not frames:
        return str(error)
    lineno, text = statement_at(frames[-1].filename, frames[-1].lineno or 0)
    return f'{os.path.basename(frames[-1].filename)}:{lineno}: {text}'
