"""Python's values as the bridge writes them, and back."""

from __future__ import annotations

import base64
import math
import os
import re
from collections.abc import Callable, KeysView, ValuesView
from datetime import datetime, timedelta, timezone
from typing import Any

Wire = Any

_LARGEST_EXACT_INT = 2**53
_REGEX_FLAGS = {'i': re.IGNORECASE, 'm': re.MULTILINE, 's': re.DOTALL}


class Record(dict[str, Any]):
    """A plain object of the runner's. Its `numCompleted` also reads as the attribute `num_completed`."""

    def __getattr__(self, name: str) -> Any:
        for key in (name, re.sub('(?<=[^_])_([a-z0-9])', lambda match: match[1].upper(), name)):
            if key in self:
                return self[key]
        raise AttributeError(f'no "{name}" among {", ".join(self) or "no keys"}')


def encode(value: Any, by_handle: Callable[[Any], Wire]) -> Wire:
    """None becomes undefined, so that it selects a parameter's default."""
    if value is None:
        return {'type': 'undefined'}
    if isinstance(value, int) and abs(value) > _LARGEST_EXACT_INT:
        return {'type': 'bigint', 'text': str(value)}
    if isinstance(value, float) and not math.isfinite(value):
        return {'type': 'number', 'text': str(value).replace('inf', 'Infinity')}
    if isinstance(value, (str, int, float)):
        return value
    if isinstance(value, (list, tuple, range, KeysView, ValuesView)):
        return [encode(item, by_handle) for item in value]
    if isinstance(value, dict):
        if all(isinstance(key, str) for key in value):
            return {'type': 'record', 'fields': {key: encode(item, by_handle) for key, item in value.items()}}
        return {'type': 'map', 'items': encode(list(value.items()), by_handle)}
    if isinstance(value, (set, frozenset)):
        return {'type': 'set', 'items': encode(list(value), by_handle)}
    if isinstance(value, (bytes, bytearray)):
        return {'type': 'bytes', 'text': base64.b64encode(value).decode()}
    if isinstance(value, timedelta):
        return value.total_seconds()
    if isinstance(value, datetime):
        return {'type': 'date', 'text': str(round(value.timestamp() * 1000))}
    if isinstance(value, re.Pattern):
        flags = ''.join(letter for letter, flag in _REGEX_FLAGS.items() if value.flags & flag)
        return {'type': 'regexp', 'source': value.pattern.replace('(?P<', '(?<'), 'flags': flags}
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    return by_handle(value)


def decode(wire: Wire, by_handle: Callable[[Wire], Any]) -> Any:
    if isinstance(wire, list):
        return [decode(item, by_handle) for item in wire]
    if not isinstance(wire, dict):
        return wire
    kind = wire['type']
    if kind == 'undefined':
        return None
    if kind == 'record':
        return Record({key: decode(item, by_handle) for key, item in wire['fields'].items()})
    if kind == 'map':
        return dict(decode(wire['items'], by_handle))
    if kind == 'set':
        return set(decode(wire['items'], by_handle))
    if kind == 'number':
        return float(wire['text'])
    if kind == 'bigint':
        return int(wire['text'])
    if kind == 'bytes':
        return base64.b64decode(wire['text'])
    if kind == 'date':
        return datetime.fromtimestamp(int(wire['text']) / 1000, timezone.utc)
    if kind == 'regexp':
        flags = sum(_REGEX_FLAGS.get(letter, 0) for letter in wire['flags'])
        return re.compile(re.sub(r'\(\?<(?=\w)', '(?P<', wire['source']), flags)
    return by_handle(wire)
