"""One real Kafka broker for the whole test run. Import the `kafka` fixture where it is needed."""

import asyncio
import atexit
import secrets
import shutil
import socket
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

from siann.hosts.failures import Unavailable
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import create_topics
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.broker import prepare_broker
from siann.hosts.suite.ports import free_ports
from siann.hosts.suite.tether import tethered
from tests.system.certificates import make_tls
from tests.system.waiting import wait_for

USERNAME, PASSWORD = "reader", "open-sesame"


class Broker:
    """Plain at `address`, and with TLS and SASL/SCRAM at `secure_address`."""

    def __init__(self, folder):
        self.folder = folder
        self.port, secure_port = free_ports(2)
        self.address, self.secure_address = f"{LOOPBACK}:{self.port}", f"{LOOPBACK}:{secure_port}"
        self.tls = make_tls(folder, "broker")
        keystore = folder / "keystore.pem"
        keystore.write_bytes(self.tls.key.read_bytes() + self.tls.cert.read_bytes())
        self._command = prepare_broker(
            folder,
            self.port,
            listeners={"SASL_SSL": secure_port},
            properties={
                "ssl.keystore.type": "PEM",
                "ssl.keystore.location": keystore,
                "sasl.enabled.mechanisms": "SCRAM-SHA-512",
                "listener.name.sasl_ssl.scram-sha-512.sasl.jaas.config": (
                    "org.apache.kafka.common.security.scram.ScramLoginModule required;"
                ),
            },
            format_arguments=["--add-scram", f"SCRAM-SHA-512=[name={USERNAME},password={PASSWORD}]"],
        )
        self.process = None

    def start(self):
        with (self.folder / "broker.log").open("ab") as log:
            self.process = subprocess.Popen(tethered(self._command), stdout=log, stderr=log)
        wait_for(self._listening, seconds=180)

    def stop(self, *, kill=False):
        self.process.kill() if kill else self.process.terminate()
        self.process.wait()

    def settings(self, **changes):
        """Settings with a prefix of their own, whose topics exist."""
        defaults = {"prefix": f"t{secrets.token_hex(4)}", "partitions": 4, "session_timeout": 6}
        settings = KafkaSettings(self.address, **defaults | changes)
        wait_for(lambda: asyncio.run(create_topics(settings)) is None, ignoring=Unavailable)
        return settings

    def _listening(self):
        assert self.process.poll() is None, (self.folder / "broker.log").read_text()
        with socket.socket() as probe:
            return probe.connect_ex((LOOPBACK, self.port)) == 0


@cache
def shared_broker():
    """Not a session fixture, because each folder that imported one would start its own."""
    folder = Path(tempfile.mkdtemp(prefix="siann-kafka-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    broker = Broker(folder)
    atexit.register(lambda: broker.process and broker.stop(kill=True))
    broker.start()
    return broker


@pytest.fixture
def kafka():
    return shared_broker().settings()
