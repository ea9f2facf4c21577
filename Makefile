PYTHON ?= python3
VENV ?= .venv
EXTRA := dev
BIN := $(abspath $(VENV))/bin
PARTS := election oracle reference baselines verify

.PHONY: demo test test-lowest bench lint types verified

demo: $(VENV)/.run
	$(BIN)/unseat audit examples/lunch.csv --rule borda -k 3
	@echo
	$(BIN)/unseat compare examples/eurovision-2009.json

test: $(VENV)/.dev
	PYTHONDONTWRITEBYTECODE= $(BIN)/pytest -q -n 2 --dist worksteal

# The same tests, in an environment of their own with the lowest versions that are declared.
test-lowest:
	$(PYTHON) -m venv .venv-lowest
	$(PYTHON) .ci/lowest.py > .venv-lowest/constraints.txt
	$(MAKE) test VENV=.venv-lowest EXTRA=test PINS='--constraint .venv-lowest/constraints.txt'

bench: $(VENV)/.dev
	$(BIN)/python -m benchmarks arrays solving tools

verified:
	$(MAKE) -C proofs

lint: types
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy and import-linter cannot follow package-dir, so they read a copy laid out as installed.
types: $(VENV)/.dev
	tree=$$(mktemp -d) && trap 'rm -rf $$tree' EXIT && \
	cp -Rp unseat pyproject.toml $$tree && cp -Rp $(PARTS) $$tree/unseat && cd $$tree && \
	$(BIN)/mypy --cache-dir $(CURDIR)/.mypy_cache -p unseat && $(BIN)/lint-imports --no-cache

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet --editable .
	touch $@

$(VENV)/.dev: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install --quiet $(PINS) --editable '.[$(EXTRA)]'
	touch $(VENV)/.run $@
