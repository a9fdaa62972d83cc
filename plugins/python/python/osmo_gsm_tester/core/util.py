"""Directories, as `test.get_run_dir()` returns them, and small helpers for a lab's values."""

from __future__ import annotations

import itertools
import os
from pathlib import Path
from typing import Any

OSMO_AUTH_ALGO_NONE = 'none'

_TRUTH = {'true': True, 'yes': True, 'on': True, 'false': False, 'no': False, 'off': False, '': False}


class Dir:
    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)

    def __fspath__(self) -> str:
        return self.path

    def __repr__(self) -> str:
        return self.path

    def child(self, *rel_path: str) -> str:
        return os.path.join(self.path, *rel_path)

    def children(self) -> list[str]:
        return os.listdir(self)

    def rel_path(self, path: str) -> str:
        return os.path.relpath(path, self)

    def exists(self, *rel_path: str) -> bool:
        return Path(self, *rel_path).exists()

    def isdir(self, *rel_path: str) -> bool:
        return Path(self, *rel_path).is_dir()

    def isfile(self, *rel_path: str) -> bool:
        return Path(self, *rel_path).is_file()

    def touch(self, *rel_path: str) -> None:
        Path(self, *rel_path).touch()

    def mkdir(self, *rel_path: str) -> str:
        Path(self, *rel_path).mkdir(parents=True, exist_ok=True)
        return self.child(*rel_path)

    def mk_parentdir(self, *rel_path: str) -> str:
        Path(self, *rel_path).parent.mkdir(parents=True, exist_ok=True)
        return self.child(*rel_path)

    def new_child(self, *rel_path: str) -> str:
        """A path that is not taken: out.txt, or else out_2.txt, and so on."""
        wanted = Path(self.mk_parentdir(*rel_path))
        numbered = (wanted.with_stem(f'{wanted.stem}_{number}') for number in itertools.count(2))
        return str(next(path for path in itertools.chain([wanted], numbered) if not path.exists()))

    def new_file(self, *rel_path: str) -> str:
        path = Path(self.new_child(*rel_path))
        path.touch()
        return str(path)

    def new_dir(self, *rel_path: str) -> str:
        path = Path(self.new_child(*rel_path))
        path.mkdir()
        return str(path)


def str2bool(val: str | None) -> bool:
    """Reads a parameter of the type bool_str."""
    truth = _TRUTH.get((val or '').lower())
    if truth is None:
        raise ValueError(f'{val!r} is none of true, false, yes, no, on and off')
    return truth


def msisdn_inc(msisdn_str: str) -> str:
    return str(int(msisdn_str) + 1).zfill(len(msisdn_str))


def dict_add(a: dict[Any, Any], /, *b: dict[Any, Any], **c: Any) -> dict[Any, Any]:
    """Changes the first dict, and returns it."""
    a.update(item for more in (*b, c) for item in more.items())
    return a


def is_dict(value: Any) -> bool:
    return isinstance(value, dict)


def is_list(value: Any) -> bool:
    return isinstance(value, (list, tuple))


def touch_file(path: str | os.PathLike[str]) -> None:
    Path(path).touch()


def prepend_library_path(path: str) -> str:
    """A value for LD_LIBRARY_PATH."""
    return os.pathsep.join(filter(None, [str(path), os.environ.get('LD_LIBRARY_PATH')]))
