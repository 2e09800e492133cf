"""One JSON object a line on standard error, from siann and from its libraries."""

import logging
import sys

import structlog
from structlog.typing import EventDict, Processor, WrappedLogger

_QUIET_SECONDS = 10


class Repeats(logging.Filter):
    """Lets a library say each thing once in a while. aiokafka complains at every try to reach a broker."""

    def __init__(self) -> None:
        super().__init__()
        self._period = 0
        self._said: set[tuple[str, str]] = set()

    def filter(self, record: logging.LogRecord) -> bool:
        if (period := int(record.created // _QUIET_SECONDS)) != self._period:
            self._period, self._said = period, set()
        message = record.name, record.getMessage()
        new = message not in self._said
        self._said.add(message)
        return new


def configure_logs(service: str, level: str = "info") -> None:
    def add_service(_logger: WrappedLogger, _method: str, event: EventDict) -> EventDict:
        event["service"] = service
        return event

    enrich: list[Processor] = [
        structlog.contextvars.merge_contextvars,
        structlog.processors.add_log_level,
        structlog.processors.TimeStamper("iso", key="time"),
        add_service,
        structlog.processors.format_exc_info,
    ]
    render = structlog.processors.JSONRenderer()
    threshold = logging.getLevelNamesMapping()[level.upper()]
    structlog.configure(
        processors=[*enrich, render],
        wrapper_class=structlog.make_filtering_bound_logger(threshold),
        logger_factory=structlog.WriteLoggerFactory(sys.stderr),
        cache_logger_on_first_use=True,
    )
    handler = logging.StreamHandler(sys.stderr)
    handler.addFilter(Repeats())
    handler.setFormatter(
        structlog.stdlib.ProcessorFormatter(
            foreign_pre_chain=[structlog.stdlib.add_logger_name, *enrich],
            processors=[structlog.stdlib.ProcessorFormatter.remove_processors_meta, render],
        )
    )
    # Libraries say much at "info" that only their own developers need.
    quiet = logging.INFO if threshold == logging.DEBUG else max(threshold, logging.WARNING)
    logging.basicConfig(handlers=[handler], level=quiet, force=True)
    logging.captureWarnings(True)
