PYTHON ?= python3
VENV ?= .venv
BIN := $(abspath $(VENV))/bin
FLOORS := problems algorithms models verify report cli

.PHONY: verify test lint benchmark

verify: $(VENV)/.base
	$(BIN)/schedcheck verify

test: $(VENV)/.dev
	$(BIN)/pytest -q -n 2

# mypy must see the checkout under the name of the package.
lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	link=$$(mktemp -d) && trap 'rm -rf "$$link"' EXIT && ln -s "$(CURDIR)" "$$link/schedcheck" && \
	cd "$$link" && $(BIN)/mypy --config-file "$(CURDIR)/pyproject.toml" \
		--cache-dir "$(CURDIR)/.mypy_cache" $(addprefix -p schedcheck.,$(FLOORS))

benchmark: $(VENV)/.peers
	$(BIN)/python benchmarks/compare.py

$(VENV)/.base: pyproject.toml constraints.txt
	$(PYTHON) -m venv $(VENV)
	$(BIN)/pip install -q -c constraints.txt -e .
	touch $@

$(VENV)/.dev $(VENV)/.peers: $(VENV)/.%: $(VENV)/.base
	$(BIN)/pip install -q -c constraints.txt -e ".[$*]"
	touch $@
