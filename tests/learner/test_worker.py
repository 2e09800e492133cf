"""`siann serve learner` on real Kafka."""

import asyncio
import json

import pytest

from siann.labels.ledger import learned_ledger
from siann.labels.rules import digest, standing
from siann.learning.logs import KafkaLog
from siann.snapshots.shelf import shipped_snapshot
from siann.snapshots.store import SnapshotStore
from tests.learning.material import analyse, batch_counts, churn, label, streamed_counts, token_of
from tests.system.feeds import Feed
from tests.system.kafka import PASSWORD, USERNAME, shared_broker
from tests.system.services import Process, events, kafka_variables, siann
from tests.system.waiting import wait_for


@pytest.fixture
def kafka():
    return shared_broker().settings()


def learner(kafka, folder, **settings):
    own = {"snapshot_store": folder / "store", "check_margin": 100, "publish_seconds": 0.2}
    return Process("learner", folder, **kafka_variables(kafka) | own | settings)


def send(kafka, labels):
    async def append():
        async with KafkaLog(kafka) as log:
            await log.append(labels)

    asyncio.run(append())


def served_with(folder, labels):
    """Wait for the snapshot that holds exactly the labels that stand."""
    store, wanted = SnapshotStore(folder / "store"), set(map(digest, standing(labels)))

    def complete():
        version = store.history("nan").current
        snapshot = store.load("nan", version) if version else shipped_snapshot("nan")
        return {each.digest for each in learned_ledger(snapshot).values() if each.live} == wanted and snapshot

    return wait_for(complete)


def test_counts_equal_the_batch_trainers_through_a_kill_and_a_second_worker(kafka, tmp_path):
    labels, base = churn(3600), shipped_snapshot("nan")

    def check(end):
        assert streamed_counts(served_with(tmp_path, labels[:end])) == batch_counts(labels[:end], base)

    with learner(kafka, tmp_path) as first:
        send(kafka, labels[:200])
        check(200)

        send(kafka, labels[200:2200])
        wait_for(lambda: first.metric("siann_labels_consumed_total") > 200)
        first.stop(kill=True)
        first.start()
        check(2200)

        with learner(kafka, tmp_path) as second:
            for start in range(2200, 3400, 100):
                send(kafka, labels[start : start + 100])
            check(3400)
            assert second.metric("siann_labels_consumed_total") > 0

            published = {
                each: sum(e["event"] == "this worker publishes" for e in events(each.log))
                for each in (first, second)
            }
            leader, other = (second, first) if published[second] else (first, second)
            leader.stop(kill=True)
            send(kafka, labels[3400:])
            check(3600)
            assert other.stop() == 0


def test_any_producers_records_are_learned_or_become_dead_letters(kafka, tmp_path):
    text = "我們學校的操場很大。"
    good = {"id": "json", "text": text, "start": 0, "end": 2, "reading": "lín"}
    proto, gone = label(text, "操場", "ok", id="proto"), label(text, "學校", "ok", id="gone")
    bad = {
        json.dumps(good | {"end": 99}).encode(): "offsets",
        json.dumps(good | {"reading": "xyz9"}).encode(): "xyz",
        json.dumps({"text": "學校操場", "translation": "ok " * 9}).encode(): "translation",
        b"{broken": "JSON",
        b"\xff\xfe": "neither",
    }
    with Feed(kafka) as feed, learner(kafka, tmp_path):
        feed.send([gone.SerializeToString(), None], b"gone", topic="labels")
        feed.send([*bad, json.dumps(good).encode(), proto.SerializeToString()], topic="labels")
        snapshot = served_with(tmp_path, [label(text, "我們", "lín", id="json"), proto])
        assert token_of(analyse(snapshot, text), "我們").reading == "lin2"
        letters = feed.dead_letters(len(bad))
    assert {letter.value for letter in letters} == bad.keys()
    assert all(bad[letter.value] in letter.reason and letter.stage == "learner" for letter in letters)


def test_a_new_trained_snapshot_gets_every_label_over_tls_and_sasl(kafka, tmp_path):
    labels, broker, shipped = churn(60), shared_broker(), shipped_snapshot("nan")
    with learner(kafka, tmp_path):
        send(kafka, labels)
        served_with(tmp_path, labels)
    newer = SnapshotStore(tmp_path).save({**shipped.meta, "note": "newer"}, shipped.arrays)
    secure = {"kafka_ca": broker.tls.ca, "kafka_username": USERNAME, "kafka_password": PASSWORD}
    base = tmp_path / f"nan/files/{newer}.snapshot"
    with Process(
        "learner",
        tmp_path,
        *("--base-snapshot", base, "--snapshot-store", tmp_path / "store"),
        **kafka_variables(kafka) | secure | {"kafka": broker.secure_address},
    ):
        wait_for(lambda: served_with(tmp_path, labels).base.version == newer)
    assert streamed_counts(served_with(tmp_path, labels)) == batch_counts(labels, shipped)


def test_it_says_what_it_needs():
    result = siann("serve", "learner")
    assert result.returncode == 1 and "--kafka and --snapshot-store" in result.stderr
