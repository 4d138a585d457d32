PYTHON ?= python3
BIN := .venv/$(if $(filter Windows_NT,$(OS)),Scripts,bin)

.PHONY: demo test lint

demo: .venv/installed
	$(BIN)/xlplanner solve workbooks/shop.xlsx --out demo/shop.roster.xlsx

test: .venv/installed
	$(BIN)/python -m compileall -q xlplanner
	$(BIN)/python -c "import xlplanner.planning as p; p.warm_up(lambda now: print(now.message))"
	$(BIN)/pytest -n 2 --dist worksteal

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
