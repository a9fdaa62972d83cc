"""Directories, as `test.get_run_dir()` returns them."""

from __future__ import annotations

import itertools
import os
from pathlib import Path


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
