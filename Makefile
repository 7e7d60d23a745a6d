# Each target sets up what it needs, so all of them work in a fresh clone.
export PYTHON ?= python3
BIN := .venv/bin
# Without bytecode, every command that a test runs would compile the sources again.
unexport PYTHONDONTWRITEBYTECODE
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PIN := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 \
	--custom-compile-command "make requirements"

.PHONY: help run install test lint bench messages schemas requirements product-packages test-packages

help: ## List these targets
	@sed -n 's/^\([a-z]*\):.*## /\1:/p' Makefile | awk -F: '{ printf "make %-13s %s\n", $$1, $$2 }'

run: install ## Start the demo (PORT=8001 picks another port)
	@$(BIN)/bcs demo $(if $(PORT),--port $(PORT))

install: .venv/.product ## Set up .venv, with .venv/bin/bcs in it

# Four processes keep two cores busy, as many tests wait.
test: test-packages .venv/.development ## Run the suite on SQLite, and its database tests on PostgreSQL
	@log=$$(mktemp); \
	$(BIN)/pytest --database=postgresql -p no:cacheprovider >$$log 2>&1 & second=$$!; \
	trap 'kill $$second 2>/dev/null; rm -f $$log' EXIT; trap 'exit 130' INT TERM; \
	$(BIN)/pytest -n 3 --dist loadfile --no-loadscope-reorder; status=$$?; \
	wait $$second || status=1; cat $$log; exit $$status

lint: .venv/.development node_modules/.package-lock.json ## Run the linters and type checkers
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	npm run --silent lint

bench: test-packages .venv/.development ## Run the benchmarks
	$(BIN)/python -m benchmarks

messages: install ## Update locale/ from the sources and list what is untranslated
	$(BIN)/python -m bcs.translations

schemas: install ## Update docs/openapi.json and the browser's types from the Python types
	$(BIN)/python -m bcs.api

requirements: .venv/.development ## Pin pyproject.toml's dependencies (UPGRADE=1 takes the newest)
	$(PIN) $(if $(UPGRADE),--upgrade) --output-file requirements.txt
	$(PIN) $(if $(UPGRADE),--upgrade) --output-file requirements-dev.txt \
		--extra dev --constraint requirements.txt

product-packages:
	@.ci/system-packages product

test-packages:
	@.ci/system-packages product test

$(BIN)/pip: | product-packages
	@$(PYTHON) -m venv .venv

.venv/.product: pyproject.toml requirements.txt | $(BIN)/pip
	@echo "Installing BCS into .venv"
	@$(PIP) --requirement requirements.txt
	@$(PIP) --no-deps --editable .
	@touch $@

# uv takes a tenth of pip's time. Running BCS stays with pip, which knows a company's mirror.
.venv/.development: pyproject.toml requirements.txt requirements-dev.txt | $(BIN)/pip
	@echo "Installing BCS and the development tools into .venv"
	@$(PIP) --constraint requirements-dev.txt uv
	@$(BIN)/uv pip install --quiet --python .venv --requirement requirements-dev.txt --editable .
	@touch .venv/.product $@

node_modules/.package-lock.json: package.json package-lock.json
	@.ci/system-packages lint
	npm ci --no-audit --no-fund
