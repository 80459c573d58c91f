"""Prometheus metrics. Every label comes from a fixed set: routes, statuses, our own codes."""

import os
from collections import Counter as Tally
from collections.abc import Iterable

from flask import Response, current_app
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.multiprocess import MultiProcessCollector

from deadhead.api.http.blueprint import Blueprint

BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.1, 0.25, 1, 2.5, 10, 60)

blueprint = Blueprint("Metrics", __name__, description="For Prometheus. Needs no key.")


class Metrics:
    def __init__(self) -> None:
        self._registry = own = CollectorRegistry()
        by_route = ("route", "status")
        self._requests = Counter("deadhead_requests", "Requests answered.", by_route, registry=own)
        self._latency = Histogram(
            "deadhead_request_duration_seconds", "Time to answer.", by_route, registry=own, buckets=BUCKETS
        )
        self._warnings = Counter("deadhead_warnings", "Warnings given.", ("code",), registry=own)
        self._refusals = Counter("deadhead_refusals", "Requests and cases refused.", ("code",), registry=own)
        self._series: dict[tuple[str, int], tuple[Counter, Histogram]] = {}

    def record(
        self, route: str, status: int, seconds: float, warnings: Iterable[str], refusals: Iterable[str]
    ) -> None:
        key = route, status
        if key not in self._series:
            self._series[key] = self._requests.labels(*key), self._latency.labels(*key)
        requests, latency = self._series[key]
        requests.inc()
        latency.observe(seconds)
        for counter, codes in ((self._warnings, warnings), (self._refusals, refusals)):
            if codes:
                for code, count in Tally(codes).items():
                    counter.labels(code).inc(count)

    def text(self) -> bytes:
        """Summed over all workers, living and dead, where they share a directory: see `server`."""
        registry = self._registry
        if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
            registry = CollectorRegistry()
            MultiProcessCollector(registry)  # type: ignore[no-untyped-call]
        return generate_latest(registry)


@blueprint.operation("GET", "/metrics", "metrics", problems=(), security=[])
@blueprint.response(200, {"type": "string"}, content_type="text/plain", description="Prometheus text.")
def get_metrics() -> Response:
    """Metrics of this replica

    Requests and latency by route and status; warnings and refusals by code.
    """
    metrics: Metrics = current_app.extensions["metrics"]
    return Response(metrics.text(), content_type="text/plain; version=0.0.4; charset=utf-8")
