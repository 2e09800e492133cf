"""The learner's group and its own two topics."""

import hashlib
from dataclasses import dataclass

from aiokafka.admin import NewTopic
from aiokafka.errors import KafkaError, TopicAlreadyExistsError, for_code

from siann.errors import SetupError
from siann.hosts.failures import Unavailable
from siann.hosts.kafka.clients import open_admin
from siann.hosts.kafka.settings import KafkaSettings
from siann.hosts.kafka.topics import LABELS, create_topics
from siann.learning.policy import Policy
from siann.options import LANGUAGES

FORMAT = 1
"""Of the lessons. Raise it with any change to what `extract` gives, and the labels are all read again."""


@dataclass(frozen=True)
class Names:
    """They follow the trained snapshots, so a learner with a new one starts again from the first label."""

    group: str

    @classmethod
    def of(cls, kafka: KafkaSettings, policy: Policy) -> "Names":
        versions = " ".join([str(FORMAT), *(policy.base(language).version for language in LANGUAGES)])
        return cls(kafka.group(f"learner.{hashlib.sha256(versions.encode()).hexdigest()[:8]}"))

    @property
    def words(self) -> str:
        """Lessons, partitioned by word."""
        return f"{self.group}.words"

    @property
    def counts(self) -> str:
        """The changelog of the table."""
        return f"{self.group}.counts"


async def create_own_topics(kafka: KafkaSettings, names: Names) -> int:
    """Returns their number of partitions."""
    await create_topics(kafka)
    async with open_admin(kafka) as admin:
        try:
            if kafka.create:
                brokers = len((await admin.describe_cluster())["brokers"])
                copies = kafka.replication or min(3, brokers)
                # Faust can miss the end of a compacted changelog, and a row is hardly ever written twice.
                config = {"cleanup.policy": "delete", "retention.ms": "-1", "retention.bytes": "-1"}
                config["min.insync.replicas"] = str(max(1, copies - 1))
                wanted = [
                    NewTopic(name, kafka.partitions, copies, topic_configs=config)
                    for name in (names.words, names.counts)
                ]
                for name, code, *_ in (await admin.create_topics(wanted)).topic_errors:
                    if code not in (0, TopicAlreadyExistsError.errno):
                        raise SetupError(
                            f"Kafka would not create {name} ({for_code(code).message}). Make it yourself."
                        )
            found = {each["topic"]: len(each["partitions"]) for each in await admin.describe_topics()}
        except KafkaError as error:
            raise Unavailable(f"Cannot create topics on Kafka at {kafka.servers} ({error}).") from error
    for name in (kafka.topic(LABELS), names.words, names.counts):
        if not found.get(name):
            raise Unavailable(f"The topic {name} does not exist yet.")
    if found[names.words] != found[names.counts]:
        raise SetupError(f"{names.words} and {names.counts} must have the same number of partitions.")
    return found[names.words]
