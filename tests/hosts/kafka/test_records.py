"""What is made of a record, with no broker."""

import pytest
from aiokafka import ConsumerRecord

from siann.errors import InputError
from siann.hosts.kafka import parcels
from siann.hosts.kafka.clients import RECORD_BYTES
from siann.hosts.kafka.requests import fresh_part, headers_of, items_of
from siann.v1.parcel_pb2 import Item, Parcel
from siann.v1.utterance_pb2 import Utterance


def record(value, key=None, headers=(), offset=7):
    return ConsumerRecord("siann.text", 2, offset, 1000, 0, key, value, None, 0, 0, headers)


@pytest.mark.parametrize(
    ("value", "text", "speaks", "as_json"),
    [
        ("你好".encode(), "你好", True, True),
        ("\ufeff你好".encode(), "你好", True, True),
        ("\n你好".encode(), "\n你好", True, True),
        ("{快訊}你好".encode(), "{快訊}你好", True, True),
        ("[1]你好".encode(), "[1]你好", True, True),
        (b"2024", "2024", True, True),
        ('\ufeff {"text": "你好", "desk": 1}'.encode(), "你好", True, True),
        (b'{"text": "\\u597d", "audio": false}', "好", False, True),
        (Utterance(text="你好").SerializeToString(), "你好", False, False),
        (Utterance(id="x" * 123, text="好", audio_options={}).SerializeToString(), "好", True, False),
    ],
)
def test_the_form_is_recognised(value, text, speaks, as_json):
    items = items_of(record(value))
    assert "".join(item.utterance.text for item in items) == text
    assert (items[0].utterance.HasField("audio_options"), items[0].json) == (speaks, as_json)


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (None, "empty"),
        ("你好".encode("utf-16"), "UTF-8"),
        ("abc".encode("utf-16-le"), "not text"),
        (b"{text: 1}", "Bad JSON"),
        (b'[{"text": "a"}]', "JSON object"),
        (b'{"a":' * 100_000, "Bad JSON"),
        (b'{"text": "\\ud800"}', "Unicode"),
        (b'{"text": "a", "id": "%s"}' % (b"x" * 201), "id is longer"),
    ],
    ids=range(8),
)
def test_a_bad_record_is_refused_with_its_cause(value, cause):
    with pytest.raises(InputError, match=cause):
        items_of(record(value))


def test_a_caller_cannot_fill_in_what_the_stages_do():
    forged = Utterance(text="好", snapshot_version="abc", degraded=["wu"], tokens=[{"text": "x"}])
    (item,) = items_of(record(forged.SerializeToString()))
    assert (item.utterance.snapshot_version, item.utterance.degraded, item.utterance.tokens) == ("", [], [])


@pytest.mark.parametrize("text", ["你好", "你好，" * 50])
def test_each_part_can_be_asked_for_again(text):
    for item in items_of(record(text.encode(), b"", [("desk", None)])):
        assert item.HasField("key")
        assert headers_of(item)[0] == ("desk", None)
        assert fresh_part(item) == item.utterance


def test_a_replayed_part_keeps_its_source_and_number():
    item = items_of(record(("你好，" * 50).encode()))[2]
    (again,) = items_of(record(item.original, headers=headers_of(item), offset=99))
    assert (again.source, again.json, again.utterance) == ("1000-2-7", True, item.utterance)


def test_parcels_keep_the_order_and_stay_small():
    items = [Item(source=str(n), original=bytes(n * 9000), utterance={"text": "好" * 50}) for n in range(60)]
    packed = list(parcels.pack(items, speech_alone=False))
    assert [item for value in packed for item in parcels.unpack(value)] == items
    assert len(packed) < len(items)
    assert max(map(len, packed)) < RECORD_BYTES + 1000


def test_a_parcel_of_a_later_format_is_refused():
    with pytest.raises(InputError, match="Upgrade"):
        parcels.unpack(Parcel(format=parcels.FORMAT + 1).SerializeToString())
