PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test lint format translations

demo: .venv/.installed
	$(BIN)/tocsin demo

test: lint
	$(BIN)/pytest -n auto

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
	$(BIN)/pybabel -q extract -F console/pages/locale/babel.cfg --no-location --sort-output -o .venv/console.pot console/pages
	$(BIN)/pybabel -q update --init-missing --ignore-obsolete --no-fuzzy-matching --no-wrap -l $(CODE) \
		-i .venv/console.pot -o console/pages/locale/$(CODE).po

$(BIN)/pip:
	$(PYTHON) -m venv .venv

.venv/.installed: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable .
	touch $@

.venv/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@ .venv/.installed
