"""Services and the broker are killed, stopped and added while work is in flight."""

import asyncio
import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest
from aiokafka import TopicPartition
from aiokafka.admin.config_resource import ConfigResource, ConfigResourceType

from siann.client import Client
from siann.hosts.kafka.clients import open_admin, open_consumer
from siann.hosts.suite.ports import free_ports
from siann.pipeline import STAGES
from siann.v1.utterance_pb2 import Utterance
from tests.system.feeds import Feed, request, unique
from tests.system.kafka import shared_broker
from tests.system.services import Process, events, kafka_variables, shared_suite
from tests.system.texts import sentences
from tests.system.waiting import wait_for

RECORDS, KEYS = 2000, 16


def send_records(feed, name):
    values = [request(text, id=n) for n, text in enumerate(sentences(RECORDS))]
    feed.send(values, lambda n: f"{name}-{n % KEYS}".encode())


def assert_all_arrive_in_order(feed, name):
    for key in range(KEYS):
        results = feed.results(RECORDS // KEYS, key=f"{name}-{key}".encode())
        assert [int(each.json["id"]) for each in results] == list(range(key, RECORDS, KEYS))


def until_it_logs(log):
    size, deadline = log.stat().st_size, time.monotonic() + 60
    while log.stat().st_size == size and time.monotonic() < deadline:
        time.sleep(0.002)


@pytest.mark.parametrize("victim", [*STAGES, "gateway", "kafka"])
def test_kill_9_with_2000_records_in_flight_loses_none(victim):
    suite, name = shared_suite(), unique()
    # The stage is held until all the records are in, and the victim dies as it works on them.
    stage = victim if victim in STAGES else "wldb"
    held = suite.pid(stage)
    with Feed(suite.kafka) as feed:
        os.kill(held, signal.SIGSTOP)
        try:
            send_records(feed, name)
        finally:
            os.kill(held, signal.SIGCONT)
        until_it_logs(suite.log(stage))
        suite.kill(victim)
        assert_all_arrive_in_order(feed, name)
    suite.wait_until_ready()
    assert f"{victim} stopped with status -9" in suite.errors.read_text()


def test_a_second_wldb_shares_partitions_and_calls_and_drains_with_no_loss(tmp_path):
    suite, name = shared_suite(), unique()
    first = suite.address_of("wldb")
    variables = kafka_variables(suite.kafka) | {"snapshot_store": suite.data / "snapshots"}
    with Process("wldb", tmp_path, **variables) as second, Feed(suite.kafka) as feed:
        wait_for(lambda: second.metric("siann_kafka_partitions") == 2)
        wait_for(lambda: suite.metric("wldb", "siann_kafka_partitions") == 2)
        before = suite.metric("wldb", "siann_kafka_records_total")
        send_records(feed, name)
        assert_all_arrive_in_order(feed, name)
        assert second.metric("siann_kafka_records_total") > 0
        assert suite.metric("wldb", "siann_kafka_records_total") > before

        addresses = suite.stage_addresses() | {"wldb_address": f"{first},{second.address}"}
        with (
            Process("gateway", tmp_path, scorer_timeout=30, **addresses) as gateway,
            Client(gateway.address) as client,
        ):
            wait_for(lambda: client.analyze("你好") and second.metric("siann_grpc_calls_total"))
            before = second.metric("siann_grpc_calls_total")
            for text in sentences(40):
                client.analyze(text)
            assert 10 <= second.metric("siann_grpc_calls_total") - before <= 30

            send_records(feed, name := unique())
            second.process.terminate()
            assert not any(client.analyze(text).degraded for text in sentences(100))
        assert second.process.wait(60) == 0
        assert_all_arrive_in_order(feed, name)
    assert [each["event"] for each in events(second.log)][-1] == "stopped"
    wait_for(lambda: suite.metric("wldb", "siann_kafka_partitions") == 4)
    wait_for(lambda: suite.metric("wldb", "siann_kafka_lag") == 0)


def test_callers_see_no_error_when_a_scorer_is_killed(tmp_path):
    suite = shared_suite()
    with Process("wu", tmp_path) as wu:
        addresses = suite.stage_addresses() | {"wu_address": wu.address}
        with (
            Process("gateway", tmp_path, scorer_timeout=30, **addresses) as gateway,
            Client(gateway.address) as client,
            ThreadPoolExecutor(4) as callers,
        ):
            calls = [callers.submit(client.analyze, text) for text in sentences(200)]
            assert not calls[20].result().degraded
            wu.stop(kill=True)
            replies = [call.result() for call in calls] + [client.analyze("我們不要上班")]

            assert all(any(token.reading for token in reply.tokens) for reply in replies)
            assert replies[-1].degraded == ["wu"]
            assert gateway.metric("siann_gateway_degraded_total", scorer="wu") > 0
            wu.start()
            wait_for(lambda: not client.analyze("我們不要上班").degraded)


def test_no_offset_is_committed_until_the_broker_takes_the_output(tmp_path):
    kafka = shared_broker().settings(partitions=1)

    async def limit_output(size):
        topic = ConfigResource(ConfigResourceType.TOPIC, kafka.topic("wu"), {"max.message.bytes": str(size)})
        async with open_admin(kafka) as admin:
            await admin.alter_configs([topic])

    async def progress():
        async with open_consumer(kafka, group=kafka.group("segmenter")) as consumer:
            output = TopicPartition(kafka.topic("wu"), 0)
            written = (await consumer.end_offsets([output]))[output]
            return await consumer.committed(TopicPartition(kafka.topic("text"), 0)), written

    asyncio.run(limit_output(100))
    with Process("segmenter", tmp_path, **kafka_variables(kafka)) as segmenter, Feed(kafka) as feed:
        feed.send([request("我們不要上班")])
        wait_for(lambda: "MessageSizeTooLarge" in segmenter.log.read_text())
        assert asyncio.run(progress()) == (None, 0)
        asyncio.run(limit_output(1_000_000))
        wait_for(lambda: asyncio.run(progress()) == (1, 1))


def test_a_stage_serves_calls_while_its_broker_is_away(tmp_path):
    with Process("prosody", tmp_path, kafka=f"127.0.0.1:{free_ports(1)[0]}") as prosody:
        addresses = shared_suite().stage_addresses() | {"prosody_address": prosody.address}
        with Process("gateway", tmp_path, **addresses) as gateway, Client(gateway.address) as client:
            assert client.analyze("你好").tokens[0].surface
    assert "waiting for Kafka" in [each["event"] for each in events(prosody.log)]
    assert prosody.process.returncode == 0


def test_the_gateway_finds_a_stage_that_was_restarted():
    suite = shared_suite()
    with suite.client() as client:
        expected = client.analyze(Utterance(id="1", text="我們不要上班"))
        suite.kill("prosody")
        suite.wait_until_ready()
        assert client.analyze(Utterance(id="1", text="我們不要上班")) == expected
    assert psutil.Process(suite.pid("prosody")).ppid() == suite.process.pid
