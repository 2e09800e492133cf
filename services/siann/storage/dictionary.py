"""A large mapping from words to plain values that opens at once, and decodes only the values that are asked for.

Words are sharded by their first character. A shard is zlib of the MessagePack of three things: its words in
order, the size of each one's value, and those values in MessagePack, end to end.
"""

import json
import zlib
from array import array
from bisect import bisect_left
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import msgpack
import numpy as np

from siann.storage.container import Arrays

_SHARDS = 2048
_LAST_CHARACTER = chr(0x10FFFF)

_Shard = tuple[tuple[str, ...], "array[int]", bytes]


def pack_dictionary(name: str, values: Mapping[str, Any]) -> Arrays:
    shards: list[dict[str, Any]] = [{} for _ in range(_SHARDS)]
    for word in sorted(values):
        shards[ord(word[0]) % _SHARDS][word] = values[word]
    packed = [zlib.compress(_encode(shard)) for shard in shards]
    starts = np.cumsum([0, *map(len, packed)], dtype=np.uint32)
    return {f"{name}/starts": starts, f"{name}/shards": np.frombuffer(b"".join(packed), np.uint8)}


def _encode(shard: Mapping[str, Any]) -> bytes:
    values = list(map(msgpack.Packer().pack, shard.values()))
    return bytes(msgpack.packb([list(shard), list(map(len, values)), b"".join(values)]))


class PackedDictionary:
    def __init__(self, arrays: Arrays, name: str) -> None:
        self._starts, self._packed = arrays[f"{name}/starts"], arrays[f"{name}/shards"]
        self._shards: list[_Shard | None] = [None] * _SHARDS

    def get(self, word: str) -> Any:
        """The value, with its lists as tuples, or None."""
        index = ord(word[0]) % _SHARDS
        words, starts, values = self._shards[index] or self._unpack(index)
        at = bisect_left(words, word)
        if at == len(words) or words[at] != word:
            return None
        return msgpack.unpackb(values[starts[at] : starts[at + 1]], use_list=False)

    def followers(self, start: str) -> str:
        """The characters that come next in the words that begin with `start`."""
        index = ord(start[0]) % _SHARDS
        words = (self._shards[index] or self._unpack(index))[0]
        longer = words[bisect_left(words, start + "\0") : bisect_left(words, start + _LAST_CHARACTER)]
        size = len(start)
        return "".join({word[size] for word in longer}) if longer else ""

    def _unpack(self, index: int) -> _Shard:
        start, end = self._starts[index : index + 2]
        data = zlib.decompress(self._packed[start:end].data)
        if data.startswith(b"{"):  # A snapshot of format 1 has a JSON object for each shard.
            data = _encode(json.loads(data))
        words, sizes, values = msgpack.unpackb(data, use_list=False)
        shard = self._shards[index] = words, array("I", accumulate(sizes, initial=0)), values
        return shard
