PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/uv pip install --quiet --system-certs --python $(BIN)/python --constraint constraints.txt
EXTRAS := aac,build,google,neural,plot,s3,thai,tracing

.PHONY: demo test lint protos bench constraints

demo: .venv/runtime
	@cat examples/news.txt
	@$(BIN)/siann read --file examples/news.txt
	@$(BIN)/siann say --file examples/news.txt -o demo.wav

test: .venv/development
	scripts/system_packages.sh
	$(BIN)/pytest

lint: .venv/development
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/buf lint
	$(BIN)/python -m scripts.generate_protos --check

protos: .venv/development
	$(BIN)/python -m scripts.generate_protos

bench: .venv/benchmarks
	scripts/system_packages.sh
	$(BIN)/python -m tests.benchmarks $(ONLY)

constraints: $(BIN)/uv
	$(BIN)/uv pip compile --quiet --system-certs --no-header --no-annotate --universal --python-version 3.11 \
		--all-extras --group dev --group bench pyproject.toml -o constraints.txt

$(BIN)/uv:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("siann needs Python 3.11 or later. Try: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet uv

.venv/runtime: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable .
	@touch $@

.venv/development: pyproject.toml constraints.txt | $(BIN)/uv
	$(INSTALL) --editable '.[$(EXTRAS)]' --group dev
	@touch $@ .venv/runtime

.venv/benchmarks: .venv/development
	$(INSTALL) --group bench
	@touch $@
