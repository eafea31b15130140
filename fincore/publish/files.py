"""Writing that never leaves half a report."""

import errno
import hashlib
import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from fincore.errors import FincoreError


def _locks(path: Path) -> list[Path]:
    """The files by which Microsoft Office and LibreOffice mark a document as open."""
    names = (f"~${path.name}", f"~${path.name[1:]}", f"~${path.name[2:]}", f".~lock.{path.name}#")
    return [lock for name in names if (lock := path.with_name(name)).exists()]


def require_writable(path: Path) -> None:
    if not path.exists():
        return
    for lock in _locks(path):
        raise FincoreError(
            f"{path} is open in another program. Close it and run this again; nothing was "
            f"changed. If it is not open, delete {lock.name} beside it."
        )
    try:
        path.open("r+b").close()
    except OSError as error:
        raise _cannot_write(path, error) from None


def _cannot_write(path: Path, error: OSError) -> FincoreError:
    advice = "Close the file if it is open in Word or another program"
    if error.errno in (errno.ENOSPC, errno.EFBIG, errno.EDQUOT):
        advice = "Make room on the disk"
    return FincoreError(
        f"{path}: cannot write: {error.strerror}. {advice}, or choose another output folder."
    )


@contextmanager
def exclusive(path: Path) -> Iterator[None]:
    """Keep another run on this machine from working on the same file at the same moment.

    The system frees the lock when its holder ends, so one that was killed blocks nothing.
    """
    from filelock import FileLock

    name = hashlib.sha256(os.fsencode(path) + os.fsencode(os.path.expanduser("~"))).hexdigest()
    with FileLock(Path(tempfile.gettempdir(), f"fincore-{name[:32]}.lock")):
        for pattern in (".*.*.fincore-tmp", "charts/.*.fincore-tmp"):
            for left_behind in path.parent.glob(pattern) if path.name == "manifest.json" else ():
                with suppress(OSError):
                    left_behind.unlink()
        yield


def replace_files(folder: Path, contents: Mapping[str, bytes]) -> None:
    """Write every file in full under a temporary name, and only then put them in place."""
    staged = {
        path: path.with_name(f".{path.name}.{os.getpid()}.fincore-tmp")
        for path in map(folder.joinpath, contents)
    }
    for target in staged:
        require_writable(target)
    target = folder
    try:
        try:
            for (target, temporary), data in zip(staged.items(), contents.values(), strict=True):
                target.parent.mkdir(parents=True, exist_ok=True)
                temporary.write_bytes(data)
            for target, temporary in staged.items():
                temporary.replace(target)
        finally:
            for temporary in filter(Path.exists, staged.values()):
                temporary.unlink()
    except OSError as error:
        raise _cannot_write(target, error) from None
