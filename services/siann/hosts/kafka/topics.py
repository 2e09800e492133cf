"""The topics, and their creation."""

from aiokafka.admin import NewTopic
from aiokafka.errors import KafkaError, TopicAlreadyExistsError, for_code

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import DEAD_LETTER_BYTES, open_admin
from siann.hosts.kafka.settings import KafkaSettings
from siann.pipeline import STAGES

TEXT, SPEECH, LABELS, SNAPSHOTS, DEAD_LETTERS = "text", "speech", "labels", "snapshots", "dead-letters"
INPUTS = dict(zip(STAGES, (TEXT, *STAGES[1:]), strict=True))
"""The topic that each stage consumes."""
OUTPUTS = dict(zip(STAGES, (*STAGES[1:], SPEECH), strict=True))

_BATCH_BYTES = 1_048_588  # Kafka's default, stated in case the cluster's is lower
_HOUR_MS = 3_600_000
_DEAD_LETTER_HOURS = 30 * 24


async def create_topics(settings: KafkaSettings) -> None:
    """Create the topics that are missing. One that exists is left as it is."""
    async with open_admin(settings) as admin:
        try:
            existing = set(await admin.list_topics())
            brokers = len((await admin.describe_cluster())["brokers"])
            missing = [topic for topic in _plan(settings, brokers) if topic.name not in existing]
            outcomes = (
                (await admin.create_topics(missing)).topic_errors if missing and settings.create else []
            )
        except KafkaError as error:
            raise Unavailable(f"Cannot create topics on Kafka at {settings.servers} ({error}).") from error
    for name, code, *message in outcomes:
        if code not in (0, TopicAlreadyExistsError.errno):
            cause = (message[0] if message and message[0] else for_code(code).message).rstrip(".")
            raise SetupError(
                f"Kafka would not create {name}: {cause}. Change the settings, or make it yourself."
            )


def _plan(settings: KafkaSettings, brokers: int) -> list[NewTopic]:
    replication = settings.replication or min(3, brokers)

    def topic(name: str, partitions: int, config: dict[str, object]) -> NewTopic:
        config = {"min.insync.replicas": max(1, replication - 1), **config}
        configs = {key: str(value) for key, value in config.items()}
        return NewTopic(settings.topic(name), partitions, replication, topic_configs=configs)

    hours = settings.retention_hours
    return [
        *(
            topic(
                name,
                settings.partitions,
                {"retention.ms": hours * _HOUR_MS, "max.message.bytes": _BATCH_BYTES},
            )
            for name in (*INPUTS.values(), SPEECH)
        ),
        topic(
            LABELS,
            settings.partitions,
            {
                "retention.ms": -1,
                "retention.bytes": -1,
                "cleanup.policy": "delete",
                "message.timestamp.type": "LogAppendTime",
            },
        ),
        topic(SNAPSHOTS, 1, {"cleanup.policy": "compact"}),
        topic(
            DEAD_LETTERS,
            1,
            {
                "retention.ms": max(hours, _DEAD_LETTER_HOURS) * _HOUR_MS,
                "max.message.bytes": DEAD_LETTER_BYTES,
            },
        ),
    ]
