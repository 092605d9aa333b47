PYTHON ?= python3
BIN := .venv/bin

.PHONY: demo test benchmark docs

demo: .venv/.runtime
	$(BIN)/ndc build examples/pont-mixte/note.toml

test: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(BIN)/pytest -n auto --dist worksteal

benchmark: .venv/.dev
	$(BIN)/python -m tests.benchmarks.run

docs: .venv/.dev
	$(BIN)/ndc reference > docs/input-reference.md

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv

.venv/.runtime: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	touch $@ .venv/.runtime
