PYTHON ?= python3
BIN := .venv/bin
SUDO := $(shell [ "$$(id -u)" = 0 ] || echo sudo)
CHROMIUM := chromium chromium-browser google-chrome google-chrome-stable chrome

.PHONY: run test setup browser

run: setup
	$(BIN)/trbot app $(ARGS)

# The solver is compiled first, so that the test processes share one compile.
test: setup browser
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome lint --config-path .ci/biome.jsonc --error-on-warnings trbot
	$(BIN)/mypy
	$(BIN)/python -c "from trbot.solver import compile_solver; compile_solver()"
	$(BIN)/pytest -n 2 --dist loadfile $(ARGS)

setup: .venv/installed

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'trbot needs Python 3.11 or later: make PYTHON=python3.11')"
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -r requirements.txt
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-build-isolation --no-deps --editable .
	$(BIN)/python -m compileall -q trbot
	touch $@

# The Chromium on PATH, else Debian's, else Playwright's own.
browser: setup
	@for name in $(CHROMIUM); do command -v $$name >/dev/null && exit 0; done; \
	if [ -f /etc/debian_version ] && ! grep -qi ubuntu /etc/os-release; then \
		echo "Installing Chromium for the browser tests"; \
		$(SUDO) apt-get update -qq; \
		$(SUDO) env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium >/dev/null && exit 0; \
	fi; \
	$(BIN)/playwright install --with-deps chromium
