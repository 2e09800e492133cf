"""The Faust application, set up for siann's cluster and started inside a running service."""

import asyncio
import logging
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager

import faust

from siann.hosts.kafka.clients import DEAD_LETTER_BYTES
from siann.hosts.kafka.settings import KafkaSettings

_SETTLE_SECONDS = 0.1


@contextmanager
def make_app(kafka: KafkaSettings, group: str) -> Iterator[faust.App]:
    """Tables are in memory. One on disk could hold a row that a killed worker never wrote to the changelog."""
    # It warns whenever a burst of rows is waiting to be sent.
    logging.getLogger("faust.transport.producer").setLevel(logging.ERROR)
    with tempfile.TemporaryDirectory(prefix="siann-learner-") as folder:
        app = faust.App(
            group,
            broker=[f"kafka://{server.strip()}" for server in kafka.servers.split(",")],
            broker_credentials=_credentials(kafka),
            broker_client_id="siann-learner",
            broker_session_timeout=kafka.session_timeout,
            broker_heartbeat_interval=min(kafka.session_timeout / 5, 1),
            broker_request_timeout=max(90, kafka.session_timeout),
            broker_commit_interval=1.0,
            broker_max_poll_records=500,
            producer_max_request_size=DEAD_LETTER_BYTES,
            producer_max_batch_size=256 * 1024,
            stream_buffer_maxsize=1000,
            stream_recovery_delay=0.0,
            datadir=folder,
            store="memory://",
            key_serializer="raw",
            value_serializer="raw",
            table_standby_replicas=0,
            topic_allow_declare=False,
            topic_disable_leader=True,
            web_enabled=False,
        )
        app.on_rebalance_complete.connect(_hold_streams)
        yield app


async def _hold_streams(app: faust.App, /, *_: object, **__: object) -> None:
    """Stop the flow until Faust resumes it, which it does once it has gone back to the committed offsets.

    Left alone, it reads on meanwhile, empties its queues, and then drops as repeats the records that were in them.
    """
    app.consumer.stop_flow()
    app.flow_control.suspend()
    await asyncio.sleep(_SETTLE_SECONDS)


def _credentials(kafka: KafkaSettings) -> faust.SASLCredentials | faust.SSLCredentials | None:
    context = kafka.ssl_context()
    if kafka.username:
        return faust.SASLCredentials(
            username=kafka.username, password=kafka.password, mechanism=kafka.mechanism, ssl_context=context
        )
    return faust.SSLCredentials(context) if context else None
