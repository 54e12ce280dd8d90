PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
DEMO_RUN := runs/demo-$(shell date +%Y%m%d-%H%M%S)

# Byte-compiling every installed module takes longer than the rest of the installation, and few of
# them are ever imported. So Python must keep the bytecode of those that are.
INSTALL := install --quiet --no-compile
unexport PYTHONDONTWRITEBYTECODE
# setuptools has ten lines of general advice for every editable installation.
PIP := PYTHONWARNINGS="ignore:Editable installation" $(BIN)/python -m pip

.PHONY: demo test test-slow test-page test-firefox test-lowest check clean

demo: $(VENV)/.installed
	@echo "Starting five bots on connect_four, with 10 ms a move."
	$(BIN)/spiel-bai tournament connect_four bai lucb racing mfuct mcts \
		--seconds 0.01 --pairs 8 --out $(DEMO_RUN)
	@echo
	@echo "To see the standings and replay the games in a browser, run:"
	@echo "  $(BIN)/spiel-bai web $(DEMO_RUN)"

test: $(VENV)/.installed-dev
	$(BIN)/python -m compileall -q spiel_bai
	$(BIN)/python -m pytest -q -n 2 --dist loadfile --no-loadscope-reorder -m "not browser and not slow"

test-slow: $(VENV)/.installed-dev
	$(BIN)/python -m pytest -q -n 2 --dist loadfile -m slow

test-page: $(VENV)/.installed-dev
	REQUIRE_BROWSER=1 $(BIN)/python -m pytest -q -n 2 --dist loadfile -m browser tests/apps/web

test-firefox:
	TEST_BROWSER=firefox $(MAKE) test-page

test-lowest:
	PYTHON=$(PYTHON) bash .ci/test-lowest

check: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

clean:
	rm -rf $(VENV) build dist *.egg-info

# venv's own way to add pip is slow. It is left for a Python that has no pip, or one before 22.3.
$(BIN)/pip:
	@echo "Making a Python environment in $(VENV)."
	@$(PYTHON) -m venv --without-pip $(VENV)
	@$(PYTHON) -m pip --python $(BIN)/python $(INSTALL) pip 2>/dev/null || $(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	@echo "Installing spiel_bai and the libraries that it needs. This is done once."
	@$(PIP) $(INSTALL) --editable .
	@touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	@echo "Installing spiel_bai, its extras and the tools that test it. This is done once."
	@$(PIP) $(INSTALL) --editable ".[dev,cluster,surrogate]"
	@touch $@ $(VENV)/.installed
