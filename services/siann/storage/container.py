"""The file format of snapshots and voice banks: named arrays that are mapped into memory, with no pickle.

    b"SIANN\\0\\r\\n" | SHA-256 of all that follows | header length, uint64 LE | JSON header | arrays

The header holds `kind`, `format`, `meta` and, for each array, its dtype, shape and offset from the header's end.
"""

import hashlib
import json
import math
import mmap
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from siann.errors import ModelError
from siann.storage.atomic import write_atomically

MAGIC = b"SIANN\0\r\n"
_BODY = len(MAGIC) + hashlib.sha256().digest_size
_HEADER = _BODY + 8
_ALIGNMENT = 16

Arrays = Mapping[str, NDArray[Any]]


@dataclass(frozen=True)
class Container:
    checksum: str
    format: int
    meta: dict[str, Any]
    arrays: Arrays


def write_container(path: Path, *, kind: str, format: int, meta: Mapping[str, Any], arrays: Arrays) -> str:
    """Write the file atomically and return its checksum. Equal content gives equal bytes."""
    layout, chunks, offset = {}, [], 0
    for name, array in sorted(arrays.items()):
        data = array.tobytes()
        layout[name] = {"dtype": array.dtype.str, "shape": array.shape, "offset": offset}
        chunks.append(data + bytes(-len(data) % _ALIGNMENT))
        offset += len(chunks[-1])
    fields = {"kind": kind, "format": format, "meta": meta, "arrays": layout}
    header = json.dumps(fields, sort_keys=True, ensure_ascii=False).encode()
    header += b" " * (-(_HEADER + len(header)) % _ALIGNMENT)
    body = b"".join([len(header).to_bytes(8, "little"), header, *chunks])
    digest = hashlib.sha256(body)
    with write_atomically(path) as file:
        file.writelines([MAGIC, digest.digest(), body])
    return digest.hexdigest()


def read_container(path: Path, *, kind: str, newest_format: int) -> Container:
    """Verify the file and map its arrays. Only the pages that are used become resident."""
    try:
        with path.open("rb") as file:
            start = file.read(_BODY)
            if not start.startswith(MAGIC):
                raise ModelError(f"{path} is not a siann {kind}.")
            digest = hashlib.file_digest(file, "sha256")
            if digest.digest() != start[len(MAGIC) :]:
                raise ModelError(
                    f"The {kind} {path} is damaged: its checksum is wrong. Restore or rebuild it."
                )
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise ModelError(f"Cannot open the {kind} {path}: {error.strerror}.") from error
    data = _HEADER + int.from_bytes(mapped[_BODY:_HEADER], "little")
    header = json.loads(mapped[_HEADER:data])
    if header["kind"] != kind:
        raise ModelError(f"{path} is a {header['kind']}, not a {kind}.")
    if header["format"] > newest_format:
        raise ModelError(f"The {kind} {path} has format {header['format']}, which needs a newer siann.")
    arrays = {
        name: np.frombuffer(mapped, at["dtype"], math.prod(at["shape"]), data + at["offset"]).reshape(
            at["shape"]
        )
        for name, at in header["arrays"].items()
    }
    return Container(digest.hexdigest(), header["format"], header["meta"], arrays)
