"""The compiled part of ahat, from python/src."""

from __future__ import annotations

from typing import Any, Callable, ClassVar, Sequence

from ._arrays import Array
from ._case import Path
from ._monitor import Monitor

version: str


class Extent:
    all_points: ClassVar[Extent]
    some_points: ClassVar[Extent]
    reduction: ClassVar[Extent]


class EarlierRun:
    refuse: ClassVar[EarlierRun]
    replace: ClassVar[EarlierRun]
    resume: ClassVar[EarlierRun]


class Value:
    @staticmethod
    def number(text: str, /) -> Value: ...
    @staticmethod
    def text(text: str, /) -> Value: ...
    @staticmethod
    def file(path: str, /) -> Value: ...
    @staticmethod
    def other(text: str, /) -> Value: ...
    @staticmethod
    def sequence(items: list[Value], /) -> Value: ...
    @staticmethod
    def table(keys: list[str], items: list[Value], /) -> Value: ...
    @staticmethod
    def array(description: str, shape: Sequence[int], buffers: list[Array], /) -> Value: ...
    @staticmethod
    def callable(text: str, names: list[tuple[str, bool]], bind: _Bind, /) -> Value: ...
    def as_file_if_named(self) -> Value: ...


class Case:
    allow_unstable: bool

    @staticmethod
    def from_file(path: Path, /) -> Case: ...
    @staticmethod
    def from_tables(tables: Value, /) -> Case: ...
    def set(self, key: str, value: Value, /) -> None: ...
    def remove(self, key: str, /) -> None: ...
    def keys(self) -> list[str]: ...
    def fields(self) -> list[str]: ...
    def callables(self) -> dict[str, list[str]]: ...


_Bind = Callable[[str, list[str], Extent, bool], object]
_Ending = tuple[str, str | None]  # summary.json, and the advice if the run has failed
_Output = tuple[str, str]  # what the command prints with --json, and without


def available_threads() -> int: ...
def set_threads(count: int, /) -> None: ...
def hdf5_is_thread_safe() -> bool: ...


def run_in_memory(case: Case, check: bool, monitor: Monitor,
                  /) -> tuple[_Ending, dict[str, Any]]: ...


def run_in_folder(case: Case, check: bool, monitor: Monitor, folder: Path, earlier: EarlierRun,
                  /) -> _Ending: ...


def converge(case: Case, steps: list[int], monitor: Monitor, folder: Path | None, /) -> _Output: ...
def certify_method(method: str, equation: str | None, folder: Path | None, /) -> _Output: ...


def certify_tableau(A: list[list[str]], b: list[str], c: list[str], equation: str | None,
                    folder: Path | None, /) -> _Output: ...
