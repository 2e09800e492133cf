"""Learning while serving: a whole `siann up` on real Kafka, driven as an operator would."""

import json

import pytest

from siann.hosts import process
from siann.labels.files import read_labels, write_labels
from siann.learning.policy import Policy
from siann.messages import result_to_json
from siann.snapshots.shelf import FixedShelf
from siann.snapshots.store import SnapshotStore
from siann.v1.utterance_pb2 import Utterance
from tests.learning.load import Load, megabytes, submit
from tests.learning.material import flood, label, token_of
from tests.studio.running import call
from tests.system.kafka import shared_broker
from tests.system.services import Suite, samples, siann
from tests.system.waiting import wait_for

SCORING = ("segmenter", "segmenter-2", "wu", "wldb", "collocation", "arbiter")


@pytest.fixture(scope="module")
def suite(tmp_path_factory):
    kafka = shared_broker().settings()
    cluster = (
        "--kafka",
        kafka.servers,
        "--topic-prefix",
        kafka.prefix,
        "--topic-partitions",
        kafka.partitions,
    )
    settings = {"publish_seconds": 0.1, "scorer_timeout": 60}
    with Suite(
        tmp_path_factory.mktemp("suite"), *cluster, "--replicas", "segmenter=2", **settings
    ) as running:
        running.kafka, running.store = kafka, SnapshotStore(running.data / "snapshots")
        wait_for(lambda: running.store.history("nan").current)
        yield running


def run(suite, *arguments):
    return siann(*arguments, server=suite.address)


def settled(suite):
    """Wait until every replica serves the store's version."""

    def versions():
        ports = [suite.children()[name]["metrics_port"] for name in SCORING]
        info = [each for port in ports for each in samples(port) if each.name == "siann_snapshot_info"]
        return [each.labels["version"] for each in info]

    wait_for(lambda: versions() == [suite.store.history("nan").current] * len(SCORING))
    return suite.store.history("nan").current


def imported(suite, path, labels):
    write_labels(path, labels)
    return run(suite, "label", "import", path, "--wait", 120)


def test_one_correction_reaches_every_replica(suite, tmp_path):
    text = "我們學校的操場很大。"
    result = imported(suite, tmp_path / "one.csv", [label(text, "我們", "lín", id="one")])
    assert (result.returncode, result.stdout) == (0, "Sent 1 label.\n1 served.\n"), result.stderr
    version = settled(suite)
    calls = [suite.metric(name, "siann_grpc_calls_total") for name in SCORING[:2]]
    with suite.client() as client:
        replies = [client.analyze(text) for _ in range(10)]
    assert {(token_of(each, "我們").reading, each.snapshot_version) for each in replies} == {
        ("lin2", version)
    }
    assert all(
        suite.metric(name, "siann_grpc_calls_total") > n for name, n in zip(SCORING, calls, strict=False)
    )


def test_twenty_swaps_under_load_fail_nothing_and_mix_no_versions(suite):
    text, replies, memory = "我們老師不在我們教室", [], []
    with Load(suite, suite.kafka, lambda: text, replies.append) as load:
        wait_for(lambda: {reply.way for reply in replies} == {"grpc", "kafka"})
        for number in range(20):
            head = suite.store.history("nan").head
            submit(
                suite,
                label(
                    f"第{number}位是我們老師的朋友", "我們", ("lín", "in")[number % 2], id=f"swap-{number}"
                ),
            )
            wait_for(lambda head=head: suite.store.history("nan").head != head)
            seen = len(replies)
            wait_for(lambda seen=seen: len(replies) > seen + 4)
            memory.append(megabytes(suite))
        last = settled(suite)
        wait_for(
            lambda: {reply.way for reply in replies if reply.record["snapshot"] == last} == {"grpc", "kafka"}
        )
    assert load.errors == []
    assert suite.metric("wldb", "siann_snapshot_swaps_total") >= 20

    expected = {}
    for version in {reply.record["snapshot"] for reply in replies}:
        alone = Utterance(text=text)
        process.run([alone], FixedShelf([suite.store.load("nan", version)]))
        expected[version] = result_to_json(alone)["tokens"]
    assert len({json.dumps(tokens) for tokens in expected.values()}) >= 10
    for reply in replies:
        assert (reply.record["tokens"], reply.record["degraded"]) == (expected[reply.record["snapshot"]], [])
    assert max(memory[-1][name] - memory[9][name] for name in SCORING) < 5


def test_a_flood_is_refused_a_good_label_passes_and_a_rollback_is_exact(suite, tmp_path):
    text = "他的阿姨很喜歡這頂帽子。"
    result = imported(suite, tmp_path / "flood.jsonl", flood(200))
    assert result.returncode == 1 and "refused" in result.stdout and "held set" in result.stderr
    assert suite.metric("learner", "siann_snapshots_refused_total") >= 1
    assert "refused a snapshot" in suite.log("learner").read_text()
    before_version, history = settled(suite), suite.store.history("nan")
    assert history.find(before_version).error_rate <= history.find(history.base).error_rate + Policy.margin
    with suite.client() as client:
        request = Utterance(id="same", text=text, options={"explain": True})
        before = client.analyze(request)

        good = label(text, "帽子", "thâu-khue-á", id="good")
        assert imported(suite, tmp_path / "good.tsv", [good]).returncode == 0
        after_version = settled(suite)
        assert token_of(client.analyze(text), "帽子").reading == good.reading
        assert f"* {after_version}" in run(suite, "snapshot", "list").stdout

        assert run(suite, "snapshot", "rollback").stdout == f"Serving {before_version}.\n"
        settled(suite)
        assert client.analyze(request) == before

    for flags, expected in (((), False), (("--set-aside",), True)):
        run(suite, "label", "export", tmp_path / "all.jsonl", *flags)
        assert (good in read_labels(tmp_path / "all.jsonl")) == expected


def test_a_correction_in_the_studio_is_served_by_grpc(suite):
    text, api = "那座橋很長。", f"{suite.url}/studio/api"
    id = call(f"{api}/labels", "POST", {"text": text, "start": 2, "end": 3, "reading": "kiô-á"}).json["id"]
    wait_for(lambda: call(f"{api}/labels/{id}").json["state"] == "served")
    settled(suite)
    with suite.client() as client:
        assert token_of(client.analyze(text), "橋").reading == "kio5-a2"
