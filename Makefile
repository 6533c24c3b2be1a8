PYTHON ?= python3
BIN := .venv/bin
# Otherwise each of pytest's workers compiles every module again.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test pytest lint format translations faults bench bench-voice simulate mutants help

demo: .venv/.installed ## Run a throwaway site with simulated phones (the default)
	$(BIN)/tocsin demo --example town

test: lint pytest ## Lint, and run every test

pytest: .venv/.installed-dev ## Run every test
	$(BIN)/pytest -n auto --dist worksteal

bench: .venv/.installed-dev ## Measure speed; PARTS chooses what
	$(BIN)/python -m benchmarks.speed $(PARTS)

bench-voice: .venv/.installed-dev ## Transcribe calls and count their keys; takes PART, and WHISPER, a Python with torch
	$(if $(WHISPER)$(filter keys,$(PART)),,$(BIN)/pip install --quiet --editable '.[bench-voice]')
	$(BIN)/python -m benchmarks.voice $(PART) $(WHISPER:%=--whisper-python %)

faults: .venv/.installed-dev ## Check that call-outs survive injected faults; takes PARTS, ROUNDS and SEED
	$(BIN)/python -m benchmarks.faults $(PARTS) $(ROUNDS:%=--rounds %) $(SEED:%=--seed %)

simulate: .venv/.installed-dev ## Check the promises in seeded histories; takes HISTORIES, FIRST, SEED and JOBS
	$(BIN)/python -m tests.simulation $(HISTORIES:%=--histories %) $(FIRST:%=--first %) $(SEED:%=--seed %) $(JOBS:%=--jobs %)

mutants: SEED ?= 1
mutants: SAMPLE ?= 200
mutants: .venv/.installed-dev ## Check that the tests notice altered code; takes SEED, SAMPLE and JOBS
	$(BIN)/python -m benchmarks.mutants --seed $(SEED) --sample $(SAMPLE) $(if $(JOBS),--jobs $(JOBS))

lint: .venv/.installed-dev ## Check style, types and the order of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: .venv/.installed-dev ## Format the code, and fix what can be fixed
	$(BIN)/ruff format .
	$(BIN)/ruff check --fix .

translations: CODE ?= is
translations: .venv/.installed ## Bring the catalogue of the language CODE in step with the code
	$(BIN)/python -m config.languages.update_catalogue $(CODE)

help: ## List these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-14s%s\n", $$1, $$2 }' $(MAKEFILE_LIST)

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
