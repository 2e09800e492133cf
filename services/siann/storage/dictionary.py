"""A large mapping from words to plain values that opens at once, and decodes only the values that are asked for.

Words are sharded by their first character. A shard is zlib of the MessagePack of three things: its words in
order, as one string with a line end around each; the size of each one's value; and those values in MessagePack,
end to end. One string takes a seventh of the memory of a list of words, and is as quick to search.
"""

import json
import zlib
from array import array
from collections.abc import Mapping
from itertools import accumulate
from typing import Any

import msgpack
import numpy as np

from siann.storage.container import Arrays

_SHARDS = 2048

_Shard = tuple[str, "array[int]", bytes]


def pack_dictionary(name: str, values: Mapping[str, Any]) -> Arrays:
    shards: list[dict[str, Any]] = [{} for _ in range(_SHARDS)]
    for word in sorted(values):
        if "\n" in word:
            raise ValueError(f"A word of {name} holds a line end: {word!r}.")
        shards[ord(word[0]) % _SHARDS][word] = values[word]
    packed = [zlib.compress(_encode(shard)) for shard in shards]
    starts = np.cumsum([0, *map(len, packed)], dtype=np.uint32)
    return {f"{name}/starts": starts, f"{name}/shards": np.frombuffer(b"".join(packed), np.uint8)}


def _encode(shard: Mapping[str, Any]) -> bytes:
    values = list(map(msgpack.Packer().pack, shard.values()))
    return bytes(msgpack.packb(["\n".join(["", *shard, ""]), list(map(len, values)), b"".join(values)]))


class PackedDictionary:
    def __init__(self, arrays: Arrays, name: str) -> None:
        self._starts, self._packed = arrays[f"{name}/starts"], arrays[f"{name}/shards"]
        self._shards: list[_Shard | None] = [None] * _SHARDS

    def get(self, word: str) -> Any:
        """The value, with its lists as tuples, or None."""
        index = ord(word[0]) % _SHARDS
        words, starts, values = self._shards[index] or self._unpack(index)
        found = words.find(f"\n{word}\n")
        if found < 0 or "\n" in word:
            return None
        at = words.count("\n", 0, found)
        return msgpack.unpackb(values[starts[at] : starts[at + 1]], use_list=False)

    def followers(self, start: str) -> str:
        """The characters that come next in the words that begin with `start`."""
        index = ord(start[0]) % _SHARDS
        words = (self._shards[index] or self._unpack(index))[0]
        opening = f"\n{start}"
        if (first := words.find(opening)) < 0:
            return ""
        rests = words[first : words.rfind(opening) + len(opening) + 1].split(opening)
        return "".join({rest[0] for rest in rests if rest}).replace("\n", "")

    def _unpack(self, index: int) -> _Shard:
        start, end = self._starts[index : index + 2]
        data = zlib.decompress(self._packed[start:end].data)
        if data.startswith(b"{"):  # A snapshot of format 1 has a JSON object for each shard.
            data = _encode(json.loads(data))
        words, sizes, values = msgpack.unpackb(data, use_list=False)
        shard = self._shards[index] = words, array("I", accumulate(sizes, initial=0)), values
        return shard
