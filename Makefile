PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/pip install --quiet -c constraints.txt
# Each of these marks a part of .venv as installed, so that a target fetches only what it needs.
REPORTS := .venv/.reports
LAB := .venv/.lab
INSTALLED := .venv/.installed
DOCS := .venv/.docs
PINS := .venv/.pins

.PHONY: reports lab test test-slow test-installed test-oldest lint docs bench models refresh constraints

reports: $(REPORTS)
	$(BIN)/pvtlib run --out build/reports

lab: $(LAB)
	$(BIN)/pvtlib lab . $(LAB_FLAGS)

# A notebook's cells must stay in one process.
test: $(INSTALLED)
	$(BIN)/pytest --numprocesses 2 --dist loadfile --durations 10

test-slow: $(INSTALLED)
	$(BIN)/pytest -m "slow and not installed" tests --numprocesses 2 --dist loadfile --durations 10

# From a wheel in a new environment, and in JupyterLab in Chromium.
test-installed: $(INSTALLED)
	$(BIN)/pytest -m installed tests/installed

# With the oldest version of each dependency that pyproject.toml allows. TESTS narrows the run.
test-oldest: $(PINS)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python build/oldest
	$(BIN)/uv pip compile --quiet --python build/oldest --resolution lowest-direct pyproject.toml \
	  --output-file build/oldest/versions.txt
	$(BIN)/uv pip install --quiet --python build/oldest -c build/oldest/versions.txt -e ".[test]"
	build/oldest/bin/pytest --numprocesses 2 --dist loadfile $(TESTS)

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

docs: $(DOCS)
	$(BIN)/python scripts/build_site.py

bench: $(INSTALLED)
	$(INSTALL) -e ".[bench]"
	$(BIN)/python benchmarks/run.py

models: $(INSTALLED)
	$(BIN)/python scripts/train_models.py

# Everything else that is both generated and committed.
refresh: $(INSTALLED)
	$(BIN)/python scripts/refresh_notebooks.py
	$(BIN)/python scripts/write_docs.py
	$(BIN)/python scripts/write_errata.py

# After a change to the dependencies. `make constraints PIN_FLAGS=--upgrade` takes the newest of all.
constraints: $(PINS)
	$(BIN)/python scripts/pin_versions.py $(PIN_FLAGS)

$(BIN)/pip:
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'Python 3.11 or newer is needed: make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv

# Every dependency but JupyterLab, which `pip install .` brings and a report does not use.
$(REPORTS): pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/python -c "import tomllib; project = tomllib.load(open('pyproject.toml', 'rb'))['project']; \
	print(*(name for name in project['dependencies'] if not name.startswith('jupyterlab')), sep='\n')" > $@.txt
	$(INSTALL) -r $@.txt
	$(INSTALL) --no-deps -e .
	touch $@

$(LAB): pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e .
	touch $(REPORTS) $@

$(INSTALLED): pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e ".[test,lint]"
	touch $(REPORTS) $(LAB) $@

$(DOCS): pyproject.toml constraints.txt | $(BIN)/pip
	$(INSTALL) -e ".[docs]"
	touch $(REPORTS) $(LAB) $@

$(PINS): | $(BIN)/pip
	$(INSTALL) uv
	touch $@
