"""Real processes for tests: one service, or a whole `siann up`."""

import atexit
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import urllib.request
from functools import cache
from pathlib import Path

from prometheus_client.parser import text_string_to_metric_families

from siann.client import Client
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.ports import free_ports
from siann.hosts.suite.tether import tethered
from siann.pipeline import STAGES
from tests.system.waiting import wait_for

SIANN = [sys.executable, "-m", "siann"]
_DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def environment(**settings):
    """This process's, with only the given SIANN_* variables."""
    clean = {name: value for name, value in os.environ.items() if not name.startswith("SIANN_")}
    return clean | {f"SIANN_{name.upper()}": str(value) for name, value in settings.items()}


def siann(*arguments, **settings):
    command = [*SIANN, *map(str, arguments)]
    return subprocess.run(command, env=environment(**settings), capture_output=True, text=True, timeout=240)


def kafka_variables(kafka):
    return {
        "kafka": kafka.servers,
        "topic_prefix": kafka.prefix,
        "topic_partitions": kafka.partitions,
        "kafka_session_timeout": kafka.session_timeout,
    }


def fetch(port, path, host=LOOPBACK):
    with _DIRECT.open(f"http://{host}:{port}{path}", timeout=30) as reply:
        return reply.read().decode()


def samples(port):
    families = text_string_to_metric_families(fetch(port, "/metrics"))
    return [sample for family in families for sample in family.samples]


def metric(port, name, **labels):
    """The sum of the samples that have these labels."""
    return sum(
        each.value for each in samples(port) if each.name == name and labels.items() <= each.labels.items()
    )


def events(log):
    """The complete lines of a service's log, every one of which must be JSON."""
    return [json.loads(line) for line in log.read_text().split("\n")[:-1]]


class Process:
    """`siann serve NAME` on free ports. As a context manager it is ready inside, and stopped after."""

    def __init__(self, name, folder, *arguments, **settings):
        self.port, self.metrics_port = free_ports(2)
        self.address, self.log = f"{LOOPBACK}:{self.port}", Path(folder, f"{name}-{self.port}.log")
        self._command = tethered([*SIANN, "serve", name, *map(str, arguments)])
        self._environment = environment(grpc_port=self.port, metrics_port=self.metrics_port, **settings)
        self.start()

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(self._command, env=self._environment, stdout=log, stderr=log)

    def wait_until_ready(self):
        def ready():
            assert self.process.poll() is None, self.log.read_text()
            return fetch(self.metrics_port, "/readyz") == ""

        wait_for(ready, ignoring=OSError)

    def metric(self, name, **labels):
        return metric(self.metrics_port, name, **labels)

    def stop(self, *, kill=False):
        self.process.kill() if kill else self.process.terminate()
        return self.process.wait(90)

    def __enter__(self):
        try:
            self.wait_until_ready()
        except BaseException:
            self.stop(kill=True)
            raise
        return self

    def __exit__(self, *_):
        self.stop()


class Suite:
    """`siann up` on free ports."""

    def __init__(self, data, *arguments, **settings):
        self.data = Path(data)
        self.data.mkdir(parents=True, exist_ok=True)
        self.grpc_port, self.http_port, self.kafka_port = free_ports(3)
        self.address, self.url = f"{LOOPBACK}:{self.grpc_port}", f"http://{LOOPBACK}:{self.http_port}"
        self.kafka = KafkaSettings(f"{LOOPBACK}:{self.kafka_port}")
        ports = [
            "--grpc-port",
            self.grpc_port,
            "--http-port",
            self.http_port,
            "--kafka-port",
            self.kafka_port,
        ]
        self._command = tethered([*SIANN, *map(str, ["up", "--data", self.data, *ports, *arguments])])
        self._environment = environment(**settings)

    def start(self):
        self.errors = self.data / "up.stderr"
        with self.errors.open("wb") as errors:
            self.process = subprocess.Popen(
                self._command, env=self._environment, stdout=subprocess.PIPE, stderr=errors, text=True
            )
        self.ready_line = self.process.stdout.readline()
        assert self.ready_line.startswith("ready"), self.errors.read_text()
        return self

    def stop(self):
        self.process.send_signal(signal.SIGINT)
        self.process.stdout.close()
        return self.process.wait(120)

    def client(self, **options):
        return Client(self.address, **options)

    def children(self):
        return json.loads((self.data / "suite.json").read_text())["children"]

    def address_of(self, name):
        return f"{LOOPBACK}:{self.children()[name]['port']}"

    def stage_addresses(self):
        """Settings with which another gateway calls this suite's stages."""
        return {f"{stage}_address": self.address_of(stage) for stage in STAGES}

    def pid(self, name):
        return self.children()[name]["pid"]

    def log(self, name):
        return self.data / "logs" / f"{name}.log"

    def metric(self, child, name, **labels):
        return metric(self.children()[child]["metrics_port"], name, **labels)

    def kill(self, name):
        """`kill -9`, and wait until the suite has started another."""
        pid = self.pid(name)
        os.kill(pid, signal.SIGKILL)
        wait_for(lambda: self.pid(name) != pid)

    def wait_until_ready(self):
        for child in self.children().values():
            if port := child["metrics_port"]:
                wait_for(lambda port=port: fetch(port, "/readyz") == "", ignoring=OSError)

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()


@cache
def shared_suite():
    """One suite with its own Kafka for the whole run. Send it no label: its readings must stay the shipped ones."""
    folder = Path(tempfile.mkdtemp(prefix="siann-suite-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    suite = Suite(
        folder,
        "--kafka-session-timeout",
        4,
        "--topic-partitions",
        4,
        scorer_timeout=30,
        voices=folder / "voices",
    ).start()
    atexit.register(suite.stop)
    return suite
