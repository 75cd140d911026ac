PYTHON ?= python3
VENV := .venv
BIN := $(CURDIR)/$(VENV)/bin
LOWEST := build/lowest
SOURCES := build/sources.txt
PACKAGES := cli core design elements examples fem materials solvers verification

.PHONY: demo test lint types docs lowest benchmark clean always

demo: $(VENV)/installed
	$(BIN)/fibrespan run examples/external_tendon.toml --output demo/external_tendon.h5

test: $(VENV)/installed
	$(BIN)/pytest -q --numprocesses auto --maxprocesses 4 --dist loadfile

lint: $(VENV)/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

# mypy needs the folders under their installed name, which a link provides.
types: $(VENV)/installed
	scratch=$$(mktemp -d) && ln -s "$(CURDIR)" $$scratch/fibrespan && cd $$scratch && \
	$(BIN)/mypy --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" \
	$(addprefix -p fibrespan.,$(PACKAGES)); status=$$?; rm -rf $$scratch; exit $$status

docs: $(VENV)/installed
	$(BIN)/python docs/generate.py
	$(BIN)/mkdocs build --strict

# The package is installed as a user installs it. setuptools would reuse stale files in build/lib.
lowest: $(LOWEST)/installed
	rm -rf build/lib
	$(LOWEST)/bin/pip install -q --no-deps --force-reinstall .
	$(LOWEST)/bin/python -I tests/installation.py run

benchmark: $(VENV)/installed
	$(BIN)/pip install -q -e ".[benchmarks]"
	$(BIN)/python -m benchmarks

clean:
	rm -rf $(VENV) demo build *.egg-info .mypy_cache .pytest_cache .ruff_cache

$(VENV)/installed: setup.cfg pyproject.toml $(SOURCES)
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -e ".[dev]"
	touch $@

# An editable install links each file, so it is repeated when a file is added or removed. The list
# lies beside the links, so that deleting build/ repeats it too.
$(SOURCES): always
	@mkdir -p $(@D)
	@find $(PACKAGES) -type f ! -name '.*' ! -path '*/__pycache__/*' | LC_ALL=C sort > $@.new
	@if cmp -s $@.new $@; then rm $@.new; else mv $@.new $@; fi

$(LOWEST)/installed: setup.cfg
	$(PYTHON) -m venv --clear $(LOWEST)
	$(PYTHON) tests/installation.py pins > $(LOWEST)/requirements.txt
	$(LOWEST)/bin/pip install -q --no-compile -r $(LOWEST)/requirements.txt
	touch $@
