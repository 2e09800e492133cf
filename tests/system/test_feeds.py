"""The Kafka path, as producers and consumers see it."""

import asyncio
import base64
import json

import pytest
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

import siann
from siann.hosts.kafka.clients import RECORD_BYTES, open_admin, open_producer
from siann.hosts.kafka.dead_letters import CUT_SHORT
from siann.hosts.kafka.parcels import unpack
from siann.v1.parcel_pb2 import Item, Parcel
from siann.v1.utterance_pb2 import Utterance
from siann.voices.catalog import DEFAULT_BANK
from tests.system.feeds import Feed, request, unique
from tests.system.kafka import shared_broker
from tests.system.services import events, shared_suite
from tests.system.services import siann as command
from tests.system.texts import article, sentences
from tests.system.waiting import wait_for


@pytest.fixture
def feed():
    with Feed(shared_suite().kafka) as feed:
        yield feed


@pytest.mark.parametrize("options", [{}, {"explain": True}])
def test_a_long_article_comes_back_in_numbered_parts(feed, options):
    text = article(20_000)
    feed.send([request(text, id="article", **options)])
    results = feed.results(1, key=None)

    records = [each.json for each in results]
    numbers = [each["part"]["index"] for each in records]
    assert numbers == sorted(numbers)
    assert set(numbers) == set(range(numbers[-1] + 1))
    assert [each["part"]["last"] for each in records] == [False] * (len(records) - 1) + [True]
    assert "".join(each["text"] for each in records) == text
    assert all(text[t["start"] : t["end"]] == t["text"] for each in records for t in each["tokens"])
    assert max(len(each.value) for each in results) <= RECORD_BYTES
    assert len({each.headers["siann-source"] for each in results}) == 1
    assert not any("audio" in each for each in records)


def test_audio_too_large_for_a_record_comes_in_pieces(feed):
    text, key, options = (
        "我們今天不要上班去山上看日出",
        unique().encode(),
        {"rate": 0.25, "sample_rate": 96000},
    )
    feed.send([request(text, audio=True, audio_format="pcm", **options)], key)
    results = feed.results(1, key=key)

    assert len(results) > 2
    assert max(len(each.value) for each in results) <= RECORD_BYTES
    whole = b"".join(clause.pcm for clause in siann.stream(text, **options))
    assert b"".join(base64.b64decode(each.json["audio"]["data"]) for each in results) == whole
    assert "".join(each.json["text"] for each in results) == text


def test_each_key_keeps_its_order_even_between_speech_and_readings(feed):
    texts = sentences(300)
    values = [request(text, id=n, audio=n < 3) for n, text in enumerate(texts)]
    feed.send(values, lambda n: b"order-%d" % (n % 7))
    for key in range(7):
        expected = list(range(key, 300, 7))
        results = feed.results(len(expected), key=b"order-%d" % key)
        assert [int(each.json["id"]) for each in results if each.last] == expected


def test_headers_pass_through_and_choose_the_forms(feed):
    key = unique().encode()
    headers = [("desk", b"sport"), ("Content-Type", b"text/plain"), ("accept", b"application/x-protobuf")]
    feed.send(["{a} 你好".encode()], key, headers=headers)
    (result,) = feed.results(1, key=key)
    assert (result.message.text, result.headers["desk"]) == ("{a} 你好", b"sport")
    assert result.message.audio.data.startswith(b"RIFF")


def test_bad_records_become_dead_letters_and_block_nothing(feed):
    key = unique().encode()
    bad = {
        "你好".encode("big5"): ("segmenter", "not UTF-8"),
        b'{"text": ': ("segmenter", "Bad JSON"),
        b'{"id": "1"}': ("segmenter", '"text"'),
        b"": ("segmenter", "empty"),
        b"\x12\xff\xff": ("segmenter", "siann.v1.Utterance"),
        request("你好", accent="east"): ("segmenter", "Unknown accent"),
        request("<speak>你好", ssml=True): ("segmenter", "SSML"),
        request("好" * 200_001): ("segmenter", "200,000"),
        request("你好", lang="cmn", audio=True): ("prosody", "Only Taiwanese"),
        request("你好", voice="nobody", audio=True): ("synthesizer", "Unknown voice"),
    }
    feed.send([value for each in bad for value in (each, request("好"))], key, headers=[("desk", b"news")])
    feed.send([b"stray"], key, topic="wldb")

    assert len(feed.results(len(bad), key=key)) == len(bad)
    letters = {each.value: each for each in feed.dead_letters(len(bad) + 1)}
    for value, (stage, cause) in bad.items():
        letter = letters[value]
        assert (letter.stage, letter.key, letter.topic) == (stage, key, "siann.text")
        assert cause in letter.reason
        assert letter.headers == [("desk", b"news")]
    assert (letters[b"stray"].stage, letters[b"stray"].topic) == ("wldb", "siann.wldb")


def test_a_record_too_large_even_for_a_dead_letter_blocks_nothing(feed):
    key = unique().encode()

    async def send():
        async with open_producer(feed.kafka, compression_type="zstd", max_request_size=10**7) as producer:
            await producer.send_and_wait(feed.kafka.topic("text"), b"a" * 5_000_000, key)

    asyncio.run(send())
    feed.send([request("好")], key)

    assert feed.results(1, key=key)[0].json["text"] == "好"
    assert feed.dead_letters(1)[0].reason.endswith(CUT_SHORT)


def test_a_part_stamped_with_a_snapshot_that_is_gone_is_read_again(feed):
    key, text = unique().encode(), sentences(1)[0]
    stale = Utterance(id="old", text=text, snapshot_version="0" * 12, options={"language": "nan"})
    item = Item(utterance=stale, source="1-0-0", key=key, original=request(text), json=True)
    parcel = Parcel(format=1, items=[item]).SerializeToString()
    assert unpack(parcel) == [item]

    feed.send([parcel], topic="prosody")

    (result,) = feed.results(1, key=key)
    assert (result.json["id"], result.json["spelling"]) == ("old", str(siann.read(text)))
    assert result.json["snapshot"] != stale.snapshot_version


def test_every_stage_logs_the_request_id(feed):
    suite, name = shared_suite(), unique()
    feed.send([request("你好", id=name)])
    for stage in ("segmenter", "wu", "wldb", "collocation", "arbiter", "prosody", "synthesizer"):
        wait_for(lambda stage=stage: any(name in e.get("request_ids", ()) for e in events(suite.log(stage))))


def test_topics_take_their_settings():
    kafka = shared_broker().settings(partitions=3, retention_hours=2)

    async def describe():
        topics = [kafka.topic(name) for name in ("text", "wldb", "labels", "snapshots")]
        async with open_admin(kafka) as admin:
            counts = {each["topic"]: len(each["partitions"]) for each in await admin.describe_topics(topics)}
            (reply,) = await admin.describe_configs(
                [ConfigResource(ConfigResourceType.TOPIC, t) for t in topics]
            )
        configs = {name: {row[0]: row[1] for row in rows} for *_, name, rows in reply.resources}
        return [(counts[t], configs[t]["retention.ms"], configs[t]["cleanup.policy"]) for t in topics]

    text, wldb, labels, snapshots = wait_for(lambda: asyncio.run(describe()), ignoring=KeyError)
    assert text == wldb == (3, "7200000", "delete")
    assert labels == (3, "-1", "delete")
    assert (snapshots[0], snapshots[2]) == (1, "compact")


def test_dead_letters_are_listed_and_replayed_once(feed):
    """The failure is mended by giving the synthesizer the voice that it lacked."""
    suite, key, voice = shared_suite(), unique().encode(), unique()
    options = ["--kafka", suite.kafka.servers, "--stage", "synthesizer"]

    def listed(*more):
        lines = command("dead-letters", "list", *options, *more).stdout.splitlines()
        return [each for each in map(json.loads, lines) if each["key"] == key.decode()]

    text = "你好嗎？今天不要上班。"
    feed.send([request(text, audio=True, voice=voice)], key)
    wait_for(lambda: len(listed()) == 2)
    assert all(voice in each["reason"] for each in listed())

    (suite.data / "voices").mkdir(exist_ok=True)
    (suite.data / "voices" / f"{voice}.bank").symlink_to(DEFAULT_BANK)
    assert command("dead-letters", "replay", *options).stdout.startswith("Replayed")

    results = feed.results(1, key=key)
    assert [(each.json["part"]["index"], each.json["text"]) for each in results] == [
        (0, text[:4]),
        (1, text[4:]),
    ]
    assert len({each.headers["siann-source"] for each in results}) == 1
    assert listed() == []
    assert len(listed("--all")) == 2


def test_dead_letters_names_a_wrong_prefix():
    done = command("dead-letters", "list", "--kafka", shared_suite().kafka.servers, "--topic-prefix", "other")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "--topic-prefix" in done.stderr
