# Each target sets up what it needs in .venv. Only Python 3.11+, make and a C++ compiler are assumed.

VENV ?= .venv
BIN := $(VENV)/bin
PYTHON ?= $(shell for name in python3 python3.14 python3.13 python3.12 python3.11 python; do \
	$$name -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null && echo $$name && break; \
	done)
PIP := $(BIN)/python -m pip --quiet
# The build tools and the build folder are kept, so only changed C++ is compiled again.
REUSE_BUILD := --no-build-isolation --config-settings=build-dir=$(VENV)/build
INSTALL := $(PIP) install $(REUSE_BUILD) --editable
PYTEST := -m pytest -n auto --maxprocesses 4 --dist worksteal
LOWEST := $(VENV)/lowest
CXX_FILES := $(shell find core -name '*.cpp' -o -name '*.hpp' -o -name '*.h' -o -name '*.inc')
BUILD_INPUTS := $(VENV)/.tools pyproject.toml CMakeLists.txt $(CXX_FILES)

# The extras are large, so their modules are compiled when first imported, and then kept.
unexport PYTHONDONTWRITEBYTECODE
export PIP_DISABLE_PIP_VERSION_CHECK := 1

.PHONY: demo test lint format native-test install-test lowest-test bench clean
.NOTPARALLEL:

demo: $(VENV)/.installed
	@PATH="$(abspath $(BIN)):$$PATH" sh examples/demo.sh

test: $(VENV)/.with-test
	$(BIN)/python $(PYTEST) $(ARGS)

lint: $(VENV)/.with-test $(VENV)/.with-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@echo clang-format --dry-run --Werror
	@$(BIN)/clang-format --dry-run --Werror $(CXX_FILES)

format: $(VENV)/.with-lint
	$(BIN)/ruff format .
	$(BIN)/clang-format -i $(CXX_FILES)

# The C++ tests, under the sanitizers and on emulated ARM; then the modules under the sanitizers.
native-test: $(VENV)/.with-test
	bash core/tests/run
	bash core/tests/bindings $(abspath $(BIN))/python

# Install from an sdist, a wheel and a git URL, and run each outside the checkout.
install-test:
	bash .ci/installs $(PYTHON)

# The tests, on a wheel of the modules compiled already, with the lowest version of each dependency.
# Those versions have wheels for Python 3.11, and not for the newest Pythons.
lowest-test: $(VENV)/.installed
	rm -rf $(LOWEST)
	$(BIN)/python -m venv $(LOWEST)
	$(PIP) wheel $(REUSE_BUILD) --no-deps --wheel-dir $(LOWEST) .
	$(LOWEST)/bin/python .ci/lowest.py $(LOWEST)/helly-*.whl
	$(LOWEST)/bin/python $(PYTEST) $(or $(ARGS),./tests --pyargs helly)

# For example: make bench ARGS="--quick closure"
bench: $(VENV)/.with-all
	$(BIN)/python -m benchmarks $(ARGS)

clean:
	rm -rf $(VENV) build dist .mypy_cache .pytest_cache .ruff_cache

$(VENV)/.tools: pyproject.toml
	@test -n "$(PYTHON)" || { echo "helly needs Python 3.11 or later: make PYTHON=/path/to/it"; exit 1; }
	$(PYTHON) -m venv $(VENV)
	@$(PIP) install cmake ninja $$($(BIN)/python -c \
		'import tomllib; print(*tomllib.load(open("pyproject.toml", "rb"))["build-system"]["requires"])')
	@touch $@

$(VENV)/.installed: $(BUILD_INPUTS)
	@echo "Compiling helly into $(VENV). The first time, this takes a few minutes."
	@$(INSTALL) .
	@$(BIN)/python -m compileall -q src
	@touch $@

$(VENV)/.with-%: $(VENV)/.installed
	@echo "Installing the extra '$*'."
	@$(INSTALL) ".[$*]" --no-compile
	@touch $@
