PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint format translations faults bench simulate mutants

demo: .venv/.installed
	$(BIN)/tocsin demo --example town

test: lint
	$(BIN)/pytest -n auto

bench: .venv/.installed-dev
	$(BIN)/python -m benchmarks.speed $(PARTS)

faults: .venv/.installed-dev
	$(BIN)/python -m benchmarks.faults

simulate: .venv/.installed-dev
	$(BIN)/python -m tests.simulation $(HISTORIES:%=--histories %) $(FIRST:%=--first %) $(SEED:%=--seed %) $(JOBS:%=--jobs %)

mutants: SEED ?= 1
mutants: SAMPLE ?= 200
mutants: .venv/.installed-dev
	$(BIN)/python -m benchmarks.mutants --seed $(SEED) --sample $(SAMPLE) $(if $(JOBS),--jobs $(JOBS))

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.installed-dev
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

translations: CODE ?= is
translations: .venv/.installed
	$(BIN)/python -m console.pages.locale.update $(CODE)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
