PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
LAYERS := runtime problems algorithms models oracle solving verify report cli

.PHONY: verify test test-slow lint docs benchmark

verify: $(VENV)/.base
	$(BIN)/schedcheck verify

# Many tests wait for a process or a time limit, so three workers suit two cores.
test: $(VENV)/.dev
	$(BIN)/pytest -q -n 3 --dist worksteal -m "not slow"

test-slow: $(VENV)/.dev
	$(BIN)/pytest -q -n 3 --dist worksteal -m slow

# mypy and import-linter must see the folders as they are installed, so they get a tree of links.
lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	tree=$$(mktemp -d) && trap 'rm -rf "$$tree"' EXIT && mkdir "$$tree/schedcheck" && \
	ln -s "$(CURDIR)"/api/*.* $(foreach layer,$(LAYERS),"$(CURDIR)/$(layer)") "$$tree/schedcheck" && \
	cd "$$tree" && $(BIN)/lint-imports --no-cache --no-logo "$(CURDIR)/pyproject.toml" && \
	$(BIN)/mypy --config-file "$(CURDIR)/pyproject.toml" --cache-dir "$(CURDIR)/.mypy_cache" -p schedcheck

docs: $(VENV)/.dev
	$(BIN)/sphinx-build -q -W --keep-going -E -c docs/site . build/site

benchmark: $(VENV)/.peers
	$(BIN)/python benchmarks/compare.py

$(VENV)/.base: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

$(VENV)/.dev $(VENV)/.peers: $(VENV)/.%: $(VENV)/.base
	$(BIN)/pip install -q -c constraints.txt -e ".[$*]"
	touch $@
