"""The gateway's gRPC API, as callers see it."""

import asyncio
import queue
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import grpc
import psutil
import pytest
from grpc_health.v1.health_pb2 import HealthCheckRequest, HealthCheckResponse
from grpc_health.v1.health_pb2_grpc import HealthStub
from grpc_reflection.v1alpha.proto_reflection_descriptor_database import ProtoReflectionDescriptorDatabase

from siann.client import AsyncClient, Client, Overloaded, Unavailable
from siann.hosts.rpc.channels import open_blocking_channel
from siann.hosts.suite.ports import free_ports
from siann.pipeline import STAGES
from siann.v1.gateway_pb2 import AnalyzeRequest, SynthesizeRequest
from siann.v1.gateway_pb2_grpc import GatewayServiceStub
from siann.v1.utterance_pb2 import Utterance
from tests.system.feeds import unique
from tests.system.services import Process, events, shared_suite
from tests.system.texts import article
from tests.system.waiting import wait_for


@pytest.fixture
def client():
    with shared_suite().client() as client:
        yield client


@contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("name", [*STAGES, "gateway"])
def test_every_service_has_health_checks_and_reflection_on_loopback(name):
    suite, service = shared_suite(), f"siann.v1.{name.capitalize()}Service"
    with open_blocking_channel(suite.address_of(name)) as channel:
        for check in ("", "liveness", service):
            reply = HealthStub(channel).Check(HealthCheckRequest(service=check), timeout=60)
            assert reply.status == HealthCheckResponse.SERVING
        reflection = ProtoReflectionDescriptorDatabase(channel)
        assert service in reflection.get_services()
        assert reflection.FindFileContainingSymbol(service).package == "siann.v1"
    sockets = psutil.Process(suite.pid(name)).net_connections()
    assert {each.laddr.ip.removeprefix("::ffff:") for each in sockets if each.status == "LISTEN"} == {
        "127.0.0.1"
    }


def test_a_stream_speaks_each_clause_before_the_next_is_sent(client):
    pieces = queue.Queue()
    clauses = client.stream(more=iter(pieces.get, None), timeout=120)
    pieces.put("我們今天不要上")
    pieces.put("班，你要")
    first = next(clauses)
    pieces.put("去哪裡")
    pieces.put(None)
    (second,) = clauses

    assert (first.text, second.text) == ("我們今天不要上班，", "你要去哪裡")
    assert len(first.audio.data) == round(2 * first.audio.sample_rate * first.audio.duration)
    words = [*first.audio.words, *second.audio.words]
    assert all((first.text + second.text)[word.start : word.end] == word.text for word in words)
    times = [round(each, 6) for word in words for each in (word.start_time, word.end_time)]
    assert times == sorted(times)
    assert second.audio.words[0].start_time >= first.audio.duration


def test_the_async_client_and_voices(client):
    async def call():
        async with AsyncClient(client.address) as other:
            clauses = [clause.audio.data async for clause in other.stream("你好")]
            return await other.analyze(Utterance(id="1", text="你好")), clauses, await other.voices()

    reading, clauses, voices = asyncio.run(call())
    assert reading == client.analyze(Utterance(id="1", text="你好"))
    assert client.synthesize("你好").audio.data.endswith(b"".join(clauses))
    assert voices[0].name == client.voices()[0].name == "default"


@pytest.mark.parametrize(
    ("method", "fields", "cause"),
    [
        ("Analyze", {"text": " "}, "empty"),
        ("Analyze", {"text": "好" * 200_001}, "200,000"),
        ("Analyze", {"text": "好", "options": {"language": "fra"}}, "Unknown language"),
        ("Analyze", {"text": "<speak>好", "options": {"ssml": True}}, "SSML"),
        ("Analyze", {"text": "好", "lexicon": [{"word": "好", "reading": "xyz"}]}, "xyz"),
        ("Synthesize", {"text": "……"}, "nothing to say"),
        ("Synthesize", {"text": "好" * 5001}, "Use a stream"),
        ("Synthesize", {"text": "好", "audio_options": {"rate": 9}}, "rate"),
        ("Synthesize", {"text": "好", "audio_options": {"voice": "nobody"}}, "Unknown voice"),
    ],
)
def test_a_bad_request_gets_invalid_argument_with_the_cause(client, method, fields, cause):
    message = {"Analyze": AnalyzeRequest, "Synthesize": SynthesizeRequest}[method](utterance=fields)
    with pytest.raises(grpc.RpcError) as failure:
        getattr(GatewayServiceStub(client.channel), method)(message, timeout=120)
    assert failure.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert cause in failure.value.details()


def test_every_service_logs_the_request_id(client):
    suite, name = shared_suite(), unique()
    client.synthesize(Utterance(id=name, text="你好"))
    for service in (*STAGES, "gateway"):
        wait_for(lambda s=service: any(each.get("request_id") == name for each in events(suite.log(s))))


def test_health_checks_are_answered_during_long_work(client):
    suite = shared_suite()
    slow = Utterance(text=article(300), audio_options={"rate": 0.25})
    with (
        open_blocking_channel(suite.address_of("synthesizer")) as channel,
        ThreadPoolExecutor() as pool,
    ):
        call, answered = pool.submit(client.synthesize, slow), 0
        while not call.done():
            HealthStub(channel).Check(HealthCheckRequest(), timeout=60)
            answered += 1
            time.sleep(0.005)
    # Work on the event loop would let one check through for each part.
    assert answered > 3 * len(list(client.stream(Utterance(text=slow.text, audio_options={"rate": 4}))))
    assert call.result().audio.duration > 100


def test_deadlines_shedding_and_draining(tmp_path):
    """A frozen arbiter holds each call for as long as the test needs."""
    suite = shared_suite()
    with (
        Process("arbiter", tmp_path) as arbiter,
        Process(
            "gateway",
            tmp_path,
            "--queue-depth",
            3,
            **suite.stage_addresses() | {"arbiter_address": arbiter.address},
        ) as gateway,
        Client(gateway.address) as client,
        ThreadPoolExecutor(3) as callers,
    ):
        client.analyze("你好")
        with frozen(arbiter.process):
            with pytest.raises(TimeoutError):
                client.analyze("你好", timeout=0.5)
            wait_for(lambda: gateway.metric("siann_gateway_queue") == 0)
            calls = [callers.submit(client.analyze, "你好") for _ in range(3)]
            wait_for(lambda: gateway.metric("siann_gateway_queue") == 3)
            with pytest.raises(Overloaded, match="queue of 3"):
                client.analyze("你好")
        assert all(call.result().tokens for call in calls)
        assert client.analyze("你好").tokens

        with frozen(arbiter.process):
            call = callers.submit(client.analyze, "你好")
            wait_for(lambda: gateway.metric("siann_gateway_queue") == 1)
            gateway.process.terminate()
            wait_for(lambda: any(each["event"] == "draining" for each in events(gateway.log)))
        assert call.result().tokens
        assert gateway.process.wait(60) == 0


def test_a_gateway_that_is_not_there_is_named():
    (port,) = free_ports(1)
    with Client(f"127.0.0.1:{port}") as client, pytest.raises(Unavailable, match=str(port)):
        client.analyze("你好")
