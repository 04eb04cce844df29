"""A kernel's machine code: made by numba, kept on disk as an object file, and linked into the process by LLVM.

A cached file is named by a digest of all that went into it: the source files of the kernel and of its steps, the types
of its arguments, and the processor. It begins with a digest of its content. So a stale or damaged cache, like a full
disk, costs a compilation and nothing more.
"""

import ctypes
import os
from collections.abc import Callable, Hashable
from contextlib import suppress
from hashlib import sha256
from pathlib import Path
from typing import Any, cast

import llvmlite
import llvmlite.binding as llvm
import numpy as np

from fanbundle.errors import InputError
from fanbundle.runtime.files import replacing
from fanbundle.runtime.worker import announce_compiling

Entry = Callable[[Any], int]
"""It takes its arguments in one block of words."""

STEPS: dict[Any, bool] = {}
"""Each function that kernels may call, and whether it is copied into its callers."""
UNCACHED: list[Path] = []
"""For each kernel that could not be cached, the folder that was tried first."""
_ENTRY = "fanbundle_entry"
_DIGEST_BYTES = 32


def type_of(value: Any) -> Hashable:
    if isinstance(value, tuple):
        return type(value), *map(type_of, value)
    return (value.dtype, value.ndim) if isinstance(value, np.ndarray | np.void) else type(value).__name__


def load(function: Any, arguments: tuple[Any, ...]) -> Entry:
    """The code for arguments of these types."""
    functions = _with_steps(function)
    sources = {Path(each.__code__.co_filename) for each in functions} | {Path(__file__).with_name("compiler.py")}
    recipe = type_of(arguments), _processor(), llvmlite.__version__, sorted(map(Path.read_bytes, sources))
    name = f"{function.__name__}-{sha256(repr(recipe).encode()).hexdigest()[:16]}.kernel"
    paths = [folder / name for folder in _cache_folders(function)]
    if (code := next(filter(None, map(_read, paths)), None)) is None:
        announce_compiling()
        from fanbundle.finders.compiler import object_file

        code = object_file({each: STEPS.get(each, True) for each in functions}, arguments, _ENTRY, _machine())
        if not any(_write(path, code) for path in paths):
            UNCACHED.append(paths[0].parent)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), _machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    entry: Any = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)(engine.get_function_address(_ENTRY))
    entry.keeps_alive = engine
    return cast(Entry, entry)


def _with_steps(function: Any) -> list[Any]:
    reached = [function]
    for caller in reached:
        for called in map(caller.__globals__.get, caller.__code__.co_names):
            if callable(called) and called in STEPS and called not in reached:
                reached.append(called)
    return reached


def _cache_folders(function: Any) -> list[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen)]
    shared = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    return [Path(function.__code__.co_filename).parent / "__pycache__", Path(shared, "fanbundle")]


def _read(path: Path) -> bytes | None:
    with suppress(OSError):
        content = path.read_bytes()
        if sha256(code := content[_DIGEST_BYTES:]).digest() == content[:_DIGEST_BYTES]:
            return code
    return None


def _write(path: Path, code: bytes) -> bool:
    with suppress(OSError, InputError):
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as file:
            file.write(sha256(code).digest() + code)
        return True
    return False


def _processor() -> tuple[str, str, str]:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every system
        features = ""
    return llvm.get_process_triple(), llvm.get_host_cpu_name(), features


def _machine() -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    triple, name, features = _processor()
    target = llvm.Target.from_triple(triple)
    relocation = "static" if target.name.startswith("x86") else "pic" if target.name.startswith("ppc") else "default"
    return target.create_target_machine(name, features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True)
