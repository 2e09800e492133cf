"""A stage as a service, on gRPC and, given a cluster, on Kafka."""

import asyncio
import gc
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager

import click

from siann.cli.service_options import kafka_options, listen_options, store_option
from siann.hosts.kafka.relay import Relay
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.listen import ListenSettings
from siann.hosts.rpc.stage import add_stage, service_name
from siann.hosts.service import Service
from siann.hosts.snapshots import open_shelf
from siann.hosts.warming import warm
from siann.hosts.worker import Worker

_SUMMARIES = {
    "segmenter": "Cut text into words, and list their candidate readings.",
    "wu": "Score candidates by the word unigram model.",
    "wldb": "Score candidates by the word-based long-distance bigram model.",
    "collocation": "Score candidates by their neighbours and positions.",
    "arbiter": "Choose each word's reading from the scores.",
    "prosody": "Apply tone sandhi, and plan durations and pitch.",
    "synthesizer": "Make the audio.",
}


def stage_command(stage: str) -> click.Command:
    @click.command(stage, help=_SUMMARIES[stage])
    @listen_options
    @kafka_options
    @store_option
    def command(listen: ListenSettings, kafka: KafkaSettings | None, snapshot_store: str | None) -> None:
        asyncio.run(_serve(stage, listen, kafka, snapshot_store))

    return command


async def _serve(stage: str, listen: ListenSettings, kafka: KafkaSettings | None, store: str | None) -> None:
    service, worker = Service(stage, listen), Worker(stage)
    add_stage(service.server, worker)
    service.announce(service_name(stage))

    @asynccontextmanager
    async def working() -> AsyncIterator[None]:
        async with AsyncExitStack() as stack:
            worker.shelf = await stack.enter_async_context(open_shelf(store, kafka))
            await worker.call(lambda: warm(stage, worker.shelf))
            gc.freeze()  # The model stays, so the collector need not walk it during requests.
            if kafka:
                relay = Relay(worker, kafka).running(service.spawn, drain_timeout=listen.drain_timeout)
                await stack.enter_async_context(relay)
            yield

    await service.run(working())
