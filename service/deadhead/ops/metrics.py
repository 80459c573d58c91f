"""Prometheus metrics. Every label comes from a fixed set: routes, statuses, our own codes."""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from flask import Response, current_app
from prometheus_client import CollectorRegistry, Counter, Histogram, Metric, generate_latest
from prometheus_client.core import CounterMetricFamily
from prometheus_client.multiprocess import MultiProcessCollector

from deadhead.api.http.blueprint import Blueprint

LATENCY, BY_ROUTE = "deadhead_request_duration_seconds", ("route", "status")
BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)

blueprint = Blueprint("Metrics", __name__, description="For Prometheus. Needs no key.")


class Metrics:
    """The counts of one replica. Each labelled series is looked up once, because `labels()` is slow."""

    def __init__(self) -> None:
        self._registry = own = CollectorRegistry()
        latency = Histogram(LATENCY, "Time to answer.", BY_ROUTE, registry=own, buckets=BUCKETS)
        warnings = Counter("deadhead_warnings", "Warnings given.", ("code",), registry=own)
        refusals = Counter("deadhead_refusals", "Requests and cases refused.", ("code",), registry=own)
        self._latency, self._warnings, self._refusals = (
            cache(latency.labels),
            cache(warnings.labels),
            cache(refusals.labels),
        )

    def record(
        self, route: str, status: int, seconds: float, warnings: Iterable[str], refusals: Iterable[str]
    ) -> None:
        """Count one request. Its codes come as a list, or from a batch as a mapping of code to count."""
        self._latency(route, status).observe(seconds)
        if warnings:
            _count(self._warnings, warnings)
        if refusals:
            _count(self._refusals, refusals)

    def collect(self) -> Iterator[Metric]:
        """Yield every metric, summed over all workers, living and dead, if they share a directory."""
        registry = self._registry
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            registry = CollectorRegistry()
            MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        # The histogram has already counted the requests, so no request pays for a second counter.
        requests = CounterMetricFamily("deadhead_requests", "Requests answered.", labels=BY_ROUTE)
        for metric in registry.collect():
            yield metric
            for sample in metric.samples:
                if sample.name == f"{LATENCY}_count":
                    requests.add_metric([sample.labels[name] for name in BY_ROUTE], sample.value)
        yield requests


def _count(series: Callable[[str], Counter], codes: Iterable[str]) -> None:
    for code in codes:
        series(code).inc(codes[code] if isinstance(codes, dict) else 1)


@blueprint.operation("GET", "/metrics", "metrics", problems=(), security=[])
@blueprint.response(200, {"type": "string"}, content_type="text/plain", description="Prometheus text.")
def get_metrics() -> Response:
    """Metrics of this replica

    Requests and latency by route and status; warnings and refusals by code.
    """
    metrics: Metrics = current_app.extensions["metrics"]
    return Response(generate_latest(metrics), content_type="text/plain; version=0.0.4; charset=utf-8")
