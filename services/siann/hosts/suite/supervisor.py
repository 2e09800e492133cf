"""Starts the broker and the services, keeps them running, and stops them in order."""

import asyncio
import fcntl
import json
import signal
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import create_topics
from siann.hosts.listen import LOOPBACK, join_address
from siann.hosts.signals import stop_event
from siann.hosts.suite.broker import prepare_broker
from siann.hosts.suite.children import Child
from siann.hosts.suite.plan import Plan
from siann.hosts.suite.ports import check_port

STATE = "suite.json"
"""In the data folder while the suite runs: the process id and ports of each child."""

Say = Callable[[str], None]
_BROKER_TRIES = 30


def run_suite(plan: Plan, *, announce: Say, report: Say) -> None:
    """Until Ctrl-C or SIGTERM. `announce` gets the `ready` line, and `report` gets all else."""
    with _sole_user(plan.data):
        _check_ports(plan)
        broker = None
        if plan.broker_port:
            command = prepare_broker(plan.data / "kafka", plan.broker_port, progress=report)
            broker = Child("kafka", command, plan.data / "logs/kafka.log", plan.broker_port)
        asyncio.run(_Supervisor(plan, broker, announce, report).run())


class _Supervisor:
    def __init__(self, plan: Plan, broker: Child | None, announce: Say, report: Say) -> None:
        self._plan, self._broker, self._announce, self._report = plan, broker, announce, report
        self._services = plan.services()
        self._children = [broker, *self._services] if broker else self._services

    async def run(self) -> None:
        stop = stop_event()
        asyncio.get_running_loop().add_signal_handler(signal.SIGHUP, stop.set)
        life, stopped = asyncio.create_task(self._live()), asyncio.create_task(stop.wait())
        await asyncio.wait([life, stopped], return_when=asyncio.FIRST_COMPLETED)
        life.cancel()
        await asyncio.wait([life])
        # Callers' requests finish first, then the stages' batches, and the broker outlasts both.
        for group in (self._services[-1:], self._services[:-1], [self._broker] if self._broker else []):
            await asyncio.gather(*(child.stop() for child in group))
        (self._plan.data / STATE).unlink(missing_ok=True)
        if not life.cancelled():
            life.result()

    async def _live(self) -> None:
        if self._broker:
            await self._start([self._broker])
        if kafka := self._plan.kafka:
            await _create_topics(kafka, tries=_BROKER_TRIES if self._broker else 1)
        await self._start(self._services)
        self._write_state()
        self._announce(_ready_line(self._plan))
        await asyncio.gather(*(child.keep_alive(self._report, self._write_state) for child in self._children))

    async def _start(self, children: Sequence[Child]) -> None:
        for child in children:
            await child.start()
        await asyncio.gather(*(child.until_ready() for child in children))

    def _write_state(self) -> None:
        children = {
            child.name: {"pid": child.process.pid, "port": child.port, "metrics_port": child.metrics_port}
            for child in self._children
            if child.process
        }
        draft = self._plan.data / f"{STATE}.new"
        draft.write_text(json.dumps({"format": 1, "children": children}, indent=2) + "\n")
        draft.replace(self._plan.data / STATE)


async def _create_topics(kafka: KafkaSettings, *, tries: int) -> None:
    """A broker listens a moment before it answers."""
    for left in reversed(range(tries)):
        try:
            await create_topics(kafka)
            return
        except Unavailable:
            if not left:
                raise
        await asyncio.sleep(0.5)


def _check_ports(plan: Plan) -> None:
    ports = {"--grpc-port": plan.grpc_port, "--http-port": plan.http_port}
    for flag, port in ports.items():
        check_port(plan.host, port, flag)
    if plan.broker_port:
        check_port(LOOPBACK, plan.broker_port, "--kafka-port")
    if len({*ports.values(), plan.broker_port}) < 3:
        raise SetupError("--grpc-port, --http-port and --kafka-port must differ.")


def _ready_line(plan: Plan) -> str:
    scheme = "https" if plan.tls.cert else "http"
    line = f"ready grpc={join_address(plan.host, plan.grpc_port)}"
    line += f" http={scheme}://{join_address(plan.host, plan.http_port)}"
    return f"{line} kafka={plan.kafka.servers}" if plan.kafka else line


@contextmanager
def _sole_user(data: Path) -> Iterator[None]:
    (data / "logs").mkdir(parents=True, exist_ok=True)
    with (data / "suite.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise SetupError(
                f"Another `siann up` is using {data}. Stop it, or choose another --data."
            ) from None
        yield
