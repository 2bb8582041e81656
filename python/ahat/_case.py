"""Cases from files and from dictionaries."""

from __future__ import annotations

import os
from typing import Any, Mapping, Union

import numpy as np

from . import _core
from ._arrays import as_doubles, as_text
from ._callable import callable_value
from ._core import Value
from ._errors import InputError

Path = Union[str, "os.PathLike[str]"]
Tables = Mapping[str, Any]

# In these tables an array stands for a list, as in grid.x or time.stops.
TABLES_OF_LISTS = ("grid", "time", "method")

# The order of the axes of a state, for arrays whose axes have names.
AXES = ("field", "node", "x", "y", "z")


def read_case(case: Path | Tables, overrides: Tables | None, allow_unstable: bool) -> _core.Case:
    if isinstance(case, Mapping):
        source = _core.Case.from_tables(_value_of(_nested(case), ""))
    elif isinstance(case, (str, os.PathLike)):
        source = _core.Case.from_file(case)
    else:
        raise InputError("a case is the path of a file, or a dict with its tables, and not "
                         + type(case).__name__)
    if not isinstance(overrides, (Mapping, type(None))):
        raise InputError('set must be a dict, as in set={"time.steps": 40}')
    for key, value in (overrides or {}).items():
        override(source, str(key), value)
    source.allow_unstable = allow_unstable
    return source


def override(case: _core.Case, key: str, value: object) -> None:
    """Follows the rules of --set. None removes a key or a table."""
    if value is None:
        return case.remove(key)
    if isinstance(value, Mapping):
        for name in value:
            if value[name] is None:
                case.remove(f"{key}.{name}")
        if value and all(item is None for item in value.values()):
            return None
    return case.set(key, _value_of(value, key))


def _nested(case: Tables) -> Tables:
    """Spells out keys such as "time.end" and "fields.a" at the top, as TOML does."""
    tables: dict[str, Any] = {}
    for key, value in case.items():
        first, *rest = str(key).split(".")
        for name in reversed(rest):
            value = {name: value}
        tables[first] = _merged(tables[first], value, first) if first in tables else value
    return tables


def _merged(old: object, new: object, key: str) -> Tables:
    if not (isinstance(old, Mapping) and isinstance(new, Mapping)):
        raise InputError(f"case: {key} is given twice")
    return {**old, **{name: _merged(old[name], item, f"{key}.{name}") if name in old else item
                      for name, item in new.items()}}


def _value_of(value: Any, key: str) -> Value:
    if isinstance(value, str):
        return Value.text(value)
    if isinstance(value, (bool, np.bool_)):
        return Value.other(str(value).lower())
    if (text := as_text(value)) is not None:
        return Value.number(text)
    if isinstance(value, os.PathLike):
        path = os.path.abspath(value)
        return Value.text(path) if key.endswith(".file") else Value.file(path)
    if hasattr(value, "tocoo"):
        return _sparse_value(value.tocoo(), key)
    if isinstance(value, Mapping):
        return _table_value(value, key)
    if callable(value):
        return callable_value(value, key)
    if hasattr(value, "__array__"):
        return _array_value(value, key)
    if isinstance(value, (list, tuple, range)):
        if key.startswith("matrices.") or key.endswith(".initial"):
            return _array_value(value, key)
        return Value.sequence([_value_of(item, key) for item in value])
    raise InputError(f"{key}: must be a number, a text, a list, an array or a callable, and is "
                     + type(value).__name__)


def _table_value(table: Mapping[Any, Any], key: str) -> Value:
    given = {str(name): item for name, item in table.items() if item is not None}
    prefix = f"{key}." if key else ""
    value = Value.table(list(given), [_value_of(given[name], prefix + name) for name in given])
    return value.as_file_if_named() if "." in key else value


def _array_value(value: Any, key: str) -> Value:
    if (names := getattr(value, "dims", None)) and set(names) <= set(AXES):
        value = value.transpose(*(axis for axis in AXES if axis in names))
    if getattr(value, "ndim", None) == 0 or key.split(".")[0] in TABLES_OF_LISTS:
        return _value_of(np.asarray(value).tolist(), key)
    array = as_doubles(value)
    if array is None:
        raise InputError(f"{key}: an array must have a number in every place")
    return Value.array(f"<array of shape {array.shape}>", array.shape, [array])


def _sparse_value(matrix: Any, key: str) -> Value:
    entries = as_doubles(matrix.data)
    if entries is None or len(matrix.shape) != 2:
        raise InputError(f"{key}: a sparse matrix must have two axes, and hold numbers")
    places = [np.ascontiguousarray(each, np.int64) for each in (matrix.row, matrix.col)]
    return Value.array(f"<sparse matrix of shape {matrix.shape}>", matrix.shape, [entries, *places])
