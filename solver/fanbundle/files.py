"""Writing files so that a failure or a kill never leaves half of one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from fanbundle.errors import InputError


@contextmanager
def writing(path: str | Path) -> Iterator[None]:
    """A block in which a failure of the file system becomes a message about `path`."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from error


@contextmanager
def replacing(path: str | Path) -> Iterator[TextIO]:
    """A stream whose text replaces the file at `path` once the block has ended without an error."""
    with writing(path):
        if Path(path).exists() and not Path(path).is_file():  # such as /dev/stdout, which must not be replaced
            with open(path, "w", encoding="utf-8") as stream:
                yield stream
            return
        target = Path(path).resolve()
        draft = target.with_name(f".{target.name}.{os.getpid()}.tmp")
        try:
            with draft.open("w", encoding="utf-8", newline="\n") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    with replacing(path) as stream:
        stream.write(text)


def require_writable(path: Path) -> None:
    """Refuse now what would fail only after a long search."""
    if path.is_dir():
        raise InputError(f"{path}: cannot write: it is a folder")
    if not path.exists() and not (path.parent.is_dir() and os.access(path.parent, os.W_OK)):
        raise InputError(f"{path}: cannot write: {path.parent} is no folder that can be written to")
