"""OpenTelemetry spans, linked across processes by W3C trace context. Without an endpoint nothing is imported."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

from siann.errors import SetupError

if TYPE_CHECKING:
    from opentelemetry.trace import Span, Tracer

FIELDS = ("traceparent", "tracestate")

_tracer: "Tracer | None" = None


@contextmanager
def export_traces(service: str, endpoint: str | None) -> Iterator[None]:
    """Send spans by OTLP over gRPC during the block. The SDK's own OTEL_* variables apply too."""
    global _tracer
    if not endpoint:
        yield
        return
    try:
        from opentelemetry.exporter.otlp.proto.grpc.trace_exporter import OTLPSpanExporter
        from opentelemetry.sdk.resources import Resource
        from opentelemetry.sdk.trace import TracerProvider
        from opentelemetry.sdk.trace.export import BatchSpanProcessor
    except ImportError as error:
        raise SetupError("Traces need an extra: pip install 'siann[tracing]'.") from error
    provider = TracerProvider(resource=Resource.create({"service.name": f"siann-{service}"}))
    provider.add_span_processor(BatchSpanProcessor(OTLPSpanExporter(endpoint, timeout=3)))
    _tracer = provider.get_tracer("siann")
    try:
        yield
    finally:
        _tracer = None
        provider.shutdown()


def enabled() -> bool:
    return _tracer is not None


def start_span(name: str, parent: Mapping[str, str], *, kind: str) -> "Span":
    """A span under the one that `parent` names, or else under the current one. The caller ends it."""
    from opentelemetry import context, propagate, trace

    assert _tracer
    return _tracer.start_span(name, propagate.extract(parent, context.get_current()), trace.SpanKind[kind])


@contextmanager
def current_span(name: str, parent: Mapping[str, str], *, request_id: str = "") -> Iterator[None]:
    """A span for the block, under which calls to other services appear."""
    if not _tracer:
        yield
        return
    from opentelemetry import trace

    with trace.use_span(start_span(name, parent, kind="SERVER"), end_on_exit=True) as span:
        span.set_attribute("siann.request_id", request_id)
        yield


def context_of(span: "Span | None" = None) -> list[tuple[str, str]]:
    """The fields that make another process's spans children of `span`, or of the current one."""
    if not _tracer:
        return []
    from opentelemetry import propagate, trace

    carrier: dict[str, str] = {}
    propagate.inject(carrier, trace.set_span_in_context(span) if span else None)
    return list(carrier.items())


def mark_failed(span: "Span", reason: str) -> None:
    from opentelemetry.trace import StatusCode

    span.set_status(StatusCode.ERROR, reason)
