# Any image with Python 3.11 or newer and its venv module will do.
ARG BASE=python:3.13-slim-bookworm

FROM ${BASE} AS build
# For a mirror, or for wheels in deploy/wheels: see docs/deploy.md.
ARG PIP_INDEX_URL
ARG PIP_NO_INDEX
ARG PIP_FIND_LINKS
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /src
COPY deploy deploy
RUN python3 -m venv /opt/build \
    && /opt/build/bin/pip install --require-hashes -r deploy/build-requirements.txt \
    && python3 -m venv /opt/deadhead \
    && /opt/deadhead/bin/pip install --require-hashes -r deploy/requirements.txt
COPY pyproject.toml README.md ./
COPY service service
RUN /opt/build/bin/pip wheel --no-deps --no-build-isolation --wheel-dir dist . \
    && /opt/deadhead/bin/pip install --no-deps --no-index dist/deadhead-*.whl \
    && /opt/deadhead/bin/pip uninstall --yes pip setuptools

FROM ${BASE}
ARG BASE
# The commit that the image is built from, and where its source is kept: see docs/deploy.md.
ARG REVISION
ARG SOURCE
LABEL org.opencontainers.image.title="Deadhead" \
    org.opencontainers.image.description="How high the pressure goes when a centrifugal pump runs against a shut discharge" \
    org.opencontainers.image.version="1.2.0" \
    org.opencontainers.image.revision="${REVISION}" \
    org.opencontainers.image.source="${SOURCE}" \
    org.opencontainers.image.base.name="${BASE}"
COPY --from=build /opt/deadhead /opt/deadhead
ENV PATH=/opt/deadhead/bin:$PATH DEADHEAD_HOST=0.0.0.0 PYTHONDONTWRITEBYTECODE=1
# Any other user id works too. This one is a number, so that Kubernetes can tell that it is not root.
USER 10001:10001
# The only place that is written to, so the root may be read-only.
VOLUME /tmp
EXPOSE 8000
HEALTHCHECK --interval=15s --timeout=5s --start-period=10s \
    CMD ["python", "-c", "import http.client, os; c = http.client.HTTPConnection('127.0.0.1', int(os.environ.get('DEADHEAD_PORT', 8000)), timeout=4); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
CMD ["deadhead", "serve"]
