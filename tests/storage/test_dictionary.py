import json
import zlib

import numpy as np
import pytest

from siann.storage.dictionary import PackedDictionary, pack_dictionary

WORDS = {"雨": (1, "hoo7"), "雨傘": (2,), "雨傘節": (3, (0.5,)), "雨水": "hoo7-tsui2", "𪜶": {"in": 1}}


def packed_in_format_1(name, values):
    shards = [{} for _ in range(2048)]
    for word in sorted(values):
        shards[ord(word[0]) % 2048][word] = values[word]
    packed = [zlib.compress(json.dumps(shard, ensure_ascii=False).encode()) for shard in shards]
    starts = np.cumsum([0, *map(len, packed)], dtype=np.uint32)
    return {f"{name}/starts": starts, f"{name}/shards": np.frombuffer(b"".join(packed), np.uint8)}


@pytest.fixture(params=[pack_dictionary, packed_in_format_1])
def dictionary(request):
    return PackedDictionary(request.param("words", WORDS), "words")


def test_what_is_packed_is_found(dictionary):
    assert [dictionary.get(word) for word in (*WORDS, "雨衣", "風", "雨\n雨傘")] == [
        *WORDS.values(),
        *[None] * 3,
    ]


@pytest.mark.parametrize(("start", "expected"), [("雨", "傘水"), ("雨傘", "節"), ("雨水", ""), ("風", "")])
def test_the_characters_that_may_follow(dictionary, start, expected):
    assert sorted(dictionary.followers(start)) == sorted(expected)
