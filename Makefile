PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check
LOCK := uv pip compile --quiet --universal --generate-hashes --no-header --no-annotate --python-version 3.11

.PHONY: run test lint openapi benchmark lock

run: $(VENV)/run.stamp
	exec $(BIN)/deadhead serve

test: $(VENV)/test.stamp
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile $(ARGS)

lint: $(VENV)/test.stamp
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

openapi: $(VENV)/run.stamp
	$(BIN)/deadhead openapi > openapi/openapi.json.new
	mv openapi/openapi.json.new openapi/openapi.json
	$(BIN)/deadhead openapi 3.0 > openapi/openapi-3.0.json
	$(BIN)/python tests/code_tables.py

benchmark: $(VENV)/benchmark.stamp
	$(BIN)/python -m benchmarks $(ARGS)

# Needs uv. Pins stay as they are unless ARGS=--upgrade.
lock:
	$(LOCK) $(ARGS) pyproject.toml -o deploy/requirements.txt
	$(LOCK) $(ARGS) --group build -c deploy/requirements.txt -o deploy/build-requirements.txt
	$(LOCK) $(ARGS) --group test -c deploy/requirements.txt -c deploy/build-requirements.txt -o tests/requirements.txt
	$(LOCK) $(ARGS) --group benchmark -c deploy/requirements.txt -c tests/requirements.txt -o benchmarks/requirements.txt
	$(LOCK) $(ARGS) --group platform -o .ci/requirements.txt
	$(LOCK) $(ARGS) --group clients -o .ci/clients-requirements.txt
	$(LOCK) $(ARGS) --group sign-on -o .ci/sign-on-requirements.txt

$(VENV)/run.stamp: pyproject.toml deploy/requirements.txt deploy/build-requirements.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Deadhead needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --require-hashes -r deploy/requirements.txt -r deploy/build-requirements.txt
	$(INSTALL) --no-deps --no-build-isolation --editable .
	touch $@

$(VENV)/test.stamp: tests/requirements.txt $(VENV)/run.stamp
	$(INSTALL) --require-hashes -r $<
	touch $@

$(VENV)/benchmark.stamp: benchmarks/requirements.txt $(VENV)/run.stamp
	$(INSTALL) --require-hashes -r $<
	touch $@
