"""The rendered chart, run from an installed wheel against real Kafka with TLS and SCRAM."""

import json
import re
import sys
import threading
import wave
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from itertools import cycle
from types import SimpleNamespace

import grpc
import promql_parser
import pytest
import yaml
from opentelemetry.proto.collector.trace.v1 import trace_service_pb2, trace_service_pb2_grpc
from prometheus_client.parser import text_string_to_metric_families

from siann.client import Client
from siann.pipeline import STAGES
from siann.v1.gateway_pb2 import SynthesizeRequest
from siann.v1.gateway_pb2_grpc import GatewayServiceStub
from siann.v1.label_pb2 import Label
from tests.deploy.cluster import Cluster
from tests.deploy.tools import ROOT, pods_of, render, uv
from tests.system.feeds import Feed, request, unique
from tests.system.kafka import PASSWORD, USERNAME, shared_broker
from tests.system.services import fetch
from tests.system.texts import sentences
from tests.system.waiting import wait_for

ALERTS = yaml.safe_load((ROOT / "deploy/prometheus/alerts.yaml").read_text())["groups"][0]["rules"]


class Collector(trace_service_pb2_grpc.TraceServiceServicer):
    def __init__(self):
        self.spans, self.server = [], grpc.server(ThreadPoolExecutor(2))
        trace_service_pb2_grpc.add_TraceServiceServicer_to_server(self, self.server)
        self.endpoint = f"http://127.0.0.1:{self.server.add_insecure_port('127.0.0.1:0')}"
        self.server.start()

    def Export(self, request, context):
        for group in request.resource_spans:
            name = next(
                each.value.string_value for each in group.resource.attributes if each.key == "service.name"
            )
            self.spans += [
                (name.removeprefix("siann-"), span) for scope in group.scope_spans for span in scope.spans
            ]
        return trace_service_pb2.ExportTraceServiceResponse()

    def parents(self, trace, count):
        """Each service in a trace, with the service whose span it is under."""

        def spans():
            return {span.span_id: (name, span) for name, span in self.spans if span.trace_id.hex() == trace}

        wait_for(lambda: len(spans()) >= count)
        return {name: spans().get(span.parent_span_id, ["caller"])[0] for name, span in spans().values()}

    def close(self):
        self.server.stop(0)


def install_wheel(folder):
    """With the extras that the image has, and nothing else."""
    (extras,) = re.findall(r'"\.(\[.+\])"', (ROOT / "deploy/Dockerfile").read_text())
    uv("build", "--wheel", "--python", sys.executable, "--out-dir", folder, ROOT)
    uv("venv", "--python", sys.executable, folder / "venv")
    wheel, python = f"{next(folder.glob('*.whl'))}{extras}", folder / "venv/bin/python"
    uv("pip", "install", "--python", python, "--constraint", ROOT / "constraints.txt", wheel)
    return python.parent


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    folder, broker, collector = tmp_path_factory.mktemp("release"), shared_broker(), Collector()
    kafka = broker.settings()
    values = {
        "otlpEndpoint": collector.endpoint,
        "kafka": {
            "servers": broker.secure_address,
            "topicPrefix": kafka.prefix,
            "partitions": kafka.partitions,
        }
        | {"tls": {"enabled": True, "caSecret": "kafka-ca"}, "sasl": {"secret": "kafka-user"}},
        "tokens": {"readSecret": "read", "writeSecret": "write"},
        "defaults": {"drainDelay": 1, "env": [{"name": "OTEL_BSP_SCHEDULE_DELAY", "value": "500"}]},
    }
    secrets = {
        "kafka-ca": {"ca.crt": broker.tls.ca.read_text()},
        "kafka-user": {"username": USERNAME, "password": PASSWORD},
        "read": {"token": "reader"},
        "write": {"token": "writer"},
    }
    (folder / "values.json").write_text(json.dumps(values))
    resources = render("-f", folder / "values.json")
    cluster = Cluster(resources, folder=folder, bin_folder=install_wheel(folder), secrets=secrets)
    with closing(collector), closing(cluster):
        pods = {name: cluster.start(template) for name, template in pods_of(resources).items()}
        for pod in pods.values():
            cluster.admit(pod)
        with Client(cluster.names.target("dns:///news-siann-gateway-pods:50051"), token="writer") as client:
            wait_for(lambda: not client.analyze("你好").degraded)
            yield SimpleNamespace(cluster=cluster, pods=pods, kafka=kafka, collector=collector, client=client)


def test_the_helm_test_speaks_a_sentence(release):
    pod = release.cluster.start(release.cluster.resources["Pod", "news-siann-test"])
    assert pod.process.wait(120) == 0, pod.log.read_text()
    with wave.open(str(pod.mounts["/tmp"] / "test.wav")) as file:
        assert file.getnframes() > file.getframerate()
    assert set(release.pods) == {*STAGES, "gateway", "learner"}


def test_one_trace_follows_a_request_over_grpc(release):
    trace, client = unique().zfill(32), release.client
    metadata = [*client.metadata, ("traceparent", f"00-{trace}-00000000000000aa-01")]
    GatewayServiceStub(client.channel).Synthesize(
        SynthesizeRequest(utterance={"text": "你好"}), metadata=metadata
    )
    assert release.collector.parents(trace, 8) == {"gateway": "caller"} | dict.fromkeys(STAGES, "gateway")


def test_one_trace_follows_a_request_over_kafka(release):
    trace = unique().zfill(32)
    with Feed(release.kafka) as feed:
        feed.send([request("你好")], headers=[("traceparent", f"00-{trace}-00000000000000aa-01".encode())])
        assert trace in feed.results(1)[0].headers["traceparent"].decode()
    assert release.collector.parents(trace, 7) == dict(zip(STAGES, ("caller", *STAGES), strict=False))


def selectors(node):
    if isinstance(node, promql_parser.VectorSelector):
        return [node]
    children = [getattr(node, name, None) for name in ("expr", "lhs", "rhs", "vector_selector")]
    return [each for child in (*children, *getattr(node, "args", ())) if child for each in selectors(child)]


def test_every_metric_of_the_dashboard_and_alerts_is_exported(release):
    with Feed(release.kafka) as feed:
        label = Label(id="1", text="我們走吧", start=0, end=2, reading="guan2")
        feed.send([label.SerializeToString()], topic="labels")
    panels = json.loads((ROOT / "deploy/grafana/siann.json").read_text())["panels"]
    queries = [
        each["expr"] for each in (*ALERTS, *(target for panel in panels for target in panel["targets"]))
    ]
    used = [
        each
        for query in queries
        for each in selectors(promql_parser.parse(query.replace("$__rate_interval", "1m")))
    ]
    assert len(used) >= len(queries)
    # Prometheus itself adds `up`, and the labels `job` and `namespace`.
    wanted = {(each.name, None) for each in used if each.name != "up"}
    wanted |= {
        (each.name, m.name)
        for each in used
        for m in each.matchers.matchers
        if m.name not in ("job", "namespace")
    }

    def missing():
        pages = [fetch(9090, "/metrics", pod.ip) for pod in release.pods.values()]
        samples = [
            each
            for page in pages
            for family in text_string_to_metric_families(page)
            for each in family.samples
        ]
        return wanted - {(each.name, label) for each in samples for label in (None, *each.labels)}

    def all_exported():
        assert not missing()
        return True

    wait_for(all_exported, ignoring=AssertionError)


def test_the_operations_page_says_what_to_do_about_each_alert():
    page = (ROOT / "docs/operations.md").read_text()
    assert set(re.findall(r"^\| `(Siann\w+)`", page, re.MULTILINE)) == {each["alert"] for each in ALERTS}


def test_each_replica_is_replaced_under_load_with_no_failed_request(release):
    cluster, client, done = release.cluster, release.client, threading.Event()

    def keep_calling(call, pause):
        texts, count = cycle(sentences(50)), 0
        while not done.wait(pause):
            assert call(next(texts))
            count += 1
        return count

    with Feed(release.kafka) as feed, ThreadPoolExecutor(3) as callers:
        loads = [
            callers.submit(keep_calling, lambda text: client.analyze(text).tokens, 0.05),
            callers.submit(keep_calling, lambda text: list(client.stream(text[:5])), 0.5),
            callers.submit(keep_calling, lambda text: feed.send([request(text)], b"load") is None, 0.2),
        ]
        try:
            for name, old in release.pods.items():
                release.pods[name] = cluster.start(old.template)
                cluster.admit(release.pods[name])
                assert cluster.retire(old) == 0, old.log.read_text()[-2000:]
        finally:
            done.set()
        analyzed, streamed, fed = (each.result() for each in loads)
        assert min(analyzed, streamed, fed) > 0
        assert len(feed.results(fed, key=b"load")) == fed
    wait_for(lambda: not client.analyze("我們不要上班").degraded)
    # The working folder stands for the read-only root.
    assert not [path for pod in cluster.pods for path in (pod.root / "root").iterdir()]
