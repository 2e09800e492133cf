"""A large mapping from words to JSON values that opens at once: it is unpacked a shard at a time, on demand."""

import json
import zlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from siann.storage.container import Arrays

_SHARDS = 2048


def pack_dictionary(name: str, values: Mapping[str, Any]) -> Arrays:
    shards: list[dict[str, Any]] = [{} for _ in range(_SHARDS)]
    for word in sorted(values):
        shards[ord(word[0]) % _SHARDS][word] = values[word]
    packed = [
        zlib.compress(json.dumps(shard, ensure_ascii=False, separators=(",", ":")).encode())
        for shard in shards
    ]
    starts = np.cumsum([0, *map(len, packed)], dtype=np.uint32)
    return {f"{name}/starts": starts, f"{name}/shards": np.frombuffer(b"".join(packed), np.uint8)}


class PackedDictionary:
    def __init__(self, arrays: Arrays, name: str) -> None:
        self._starts, self._packed = arrays[f"{name}/starts"], arrays[f"{name}/shards"]
        self._shards: list[dict[str, Any] | None] = [None] * (len(self._starts) - 1)

    def get(self, word: str) -> Any:
        """The value, or None."""
        return self.shard(word[0]).get(word)

    def shard(self, character: str) -> Mapping[str, Any]:
        """All the words that start with a character, among others."""
        index = ord(character) % len(self._shards)
        shard = self._shards[index]
        if shard is None:
            start, end = self._starts[index : index + 2]
            shard = self._shards[index] = json.loads(zlib.decompress(self._packed[start:end].tobytes()))
        return shard
