"""Writes files so that a failure leaves the old ones whole."""

from __future__ import annotations

import errno
import gzip
import os
import secrets
import shutil
from collections.abc import Iterable, Mapping
from contextlib import nullcontext
from pathlib import Path
from typing import IO, Any

from .tokens.source import PACKERS, suffixes


def save(files: Mapping[Path, Iterable[str | bytes]]) -> None:
    """Write each file beside its place, and move them there once all are complete."""
    drafts: dict[Path, Path] = {}
    try:
        for path, pieces in files.items():
            check_writable(path)
            if _is_special(path):
                with open(path, "ab") as stream:
                    _pour(pieces, stream, path)
                continue
            target = path.resolve()  # a link stays a link
            draft = target.with_name(f".{target.name[:50]}.{secrets.token_hex(6)}.tmp")
            with open(draft, "xb") as stream:
                drafts[draft] = target
                if target.exists():
                    shutil.copymode(target, draft)
                _pour(pieces, stream, path)
                stream.flush()
                os.fsync(stream.fileno())
        for draft, target in drafts.items():
            os.replace(draft, target)
    finally:
        for draft in drafts:
            draft.unlink(missing_ok=True)


def check_writable(path: Path) -> None:
    """Raise the error that writing would, under the name that the user gave."""
    folder = path.resolve().parent
    code = 0
    if path.is_dir():
        code = errno.EISDIR
    elif _is_special(path):
        return
    elif not folder.is_dir():
        code = errno.ENOENT
    elif not all(os.access(place, os.W_OK) for place in (folder, path) if place.exists()):
        code = errno.EACCES
    if code:
        raise OSError(code, os.strerror(code), str(path))


def _is_special(path: Path) -> bool:
    """A device, pipe or inherited descriptor, which must be written to rather than replaced."""
    inherited = path.as_posix().startswith(("/dev/std", "/dev/fd/"))
    return inherited or (path.exists() and not path.is_file())


def _pour(pieces: Iterable[str | bytes], stream: IO[bytes], path: Path) -> None:
    packer = PACKERS.get(suffixes(path.name)[1].lower())
    packed: Any = nullcontext(stream)
    if packer is gzip:  # without the draft's name and the time, so that the bytes are repeatable
        packed = gzip.GzipFile("", "wb", 6, stream, mtime=0)
    elif packer is not None:
        packed = packer.open(stream, "wb")
    with packed as sink:
        for piece in pieces:
            sink.write(piece.encode() if isinstance(piece, str) else piece)
