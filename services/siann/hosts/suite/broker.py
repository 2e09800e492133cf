"""One Apache Kafka node in KRaft mode, on loopback, with its data in one folder."""

import base64
import os
import subprocess
import uuid
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from siann.errors import SetupError
from siann.hosts.listen import LOOPBACK
from siann.hosts.suite.jars import find_java, kafka_jars
from siann.hosts.suite.ports import free_ports

# Chosen to start quickly and stay small beside the services, not for throughput.
_JVM = ("-Xms64m", "-Xmx384m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-XX:-UsePerfData")
_LOGGING = """\
appender.out.type=Console
appender.out.name=out
appender.out.layout.type=PatternLayout
appender.out.layout.pattern=%d{ISO8601} %p %m (%c)%n
rootLogger.level=warn
rootLogger.appenderRef.out.ref=out
"""
_ONE_NODE = {
    "process.roles": "broker,controller",
    "node.id": 1,
    "controller.listener.names": "CONTROLLER",
    "inter.broker.listener.name": "PLAINTEXT",
    "auto.create.topics.enable": "false",
    "offsets.topic.replication.factor": 1,
    "offsets.topic.num.partitions": 1,
    "transaction.state.log.replication.factor": 1,
    "transaction.state.log.min.isr": 1,
    "transaction.state.log.num.partitions": 1,
    "share.coordinator.state.topic.replication.factor": 1,
    "share.coordinator.state.topic.min.isr": 1,
    "group.initial.rebalance.delay.ms": 0,
    "group.min.session.timeout.ms": 1000,
    "log.cleaner.dedupe.buffer.size": 8 * 1024 * 1024,
    "log.segment.bytes": 128 * 1024 * 1024,
    "num.network.threads": 2,
    "num.io.threads": 2,
    "background.threads": 2,
}


def prepare_broker(
    folder: Path,
    port: int,
    *,
    properties: Mapping[str, object] | None = None,
    listeners: Mapping[str, int] | None = None,
    format_arguments: Sequence[str] = (),
    progress: Callable[[str], None] = lambda _: None,
) -> list[str]:
    """Write the settings, format the storage if it is new, and return the command that runs the node.

    `listeners` adds ports by security protocol, beside the plain one.
    """
    java = find_java()
    folder = folder.absolute()
    folder.mkdir(parents=True, exist_ok=True)
    ports = {"PLAINTEXT": port, **(listeners or {})}
    controller = next(each for each in free_ports(len(ports) + 1) if each not in ports.values())
    advertised = ",".join(f"{protocol}://{LOOPBACK}:{each}" for protocol, each in ports.items())
    settings = {
        **_ONE_NODE,
        "log.dirs": folder / "log",
        "controller.quorum.voters": f"1@{LOOPBACK}:{controller}",
        "listeners": f"{advertised},CONTROLLER://{LOOPBACK}:{controller}",
        "advertised.listeners": advertised,
        "listener.security.protocol.map": ",".join(["CONTROLLER:PLAINTEXT", *(f"{p}:{p}" for p in ports)]),
        **(properties or {}),
    }
    server, logging = folder / "server.properties", folder / "log4j2.properties"
    server.write_text("".join(f"{name}={_escape(str(value))}\n" for name, value in settings.items()))
    logging.write_text(_LOGGING)
    jars = os.pathsep.join(map(str, kafka_jars(progress=progress)))
    jvm = [java, *_JVM, f"-Dlog4j2.configurationFile={logging.as_uri()}", "-cp", jars]
    if not (folder / "log/meta.properties").exists():
        cluster = base64.urlsafe_b64encode(uuid.uuid4().bytes).decode().rstrip("=")
        tool = ["kafka.tools.StorageTool", "format", f"--cluster-id={cluster}", "--config", str(server)]
        done = subprocess.run(
            [*jvm, *tool, *format_arguments], capture_output=True, text=True, errors="replace"
        )
        if done.returncode:
            cause = (done.stderr or done.stdout).strip().partition("\n")[0]
            raise SetupError(f"Kafka could not format {folder / 'log'}: {cause}")
    return [*jvm, "kafka.Kafka", str(server)]


def _escape(value: str) -> str:
    """Java reads a properties file as Latin-1, with escapes for other UTF-16 units."""
    units = memoryview(value.replace("\\", "\\\\").encode("utf-16")).cast("H")[1:]
    return "".join(chr(unit) if 32 <= unit < 127 else f"\\u{unit:04x}" for unit in units)
