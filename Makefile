PYTHON ?= python3
BIN := .venv/bin
READY := .venv/.ready
MAIN_FIGURES := profiles-* cost-profile-* prediction-* rss-against-* convergence-*-tribolab7-hidden2.*

.PHONY: run test lint bench bench-scale claims publish format lock clean

run: $(READY)
	$(BIN)/thermocorr run quick

test: $(READY)
	$(BIN)/pytest --numprocesses auto --maxprocesses 4

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/mypy --platform win32 --cache-dir .mypy_cache/win32
	$(BIN)/lint-imports

bench: $(READY)
	$(BIN)/python benchmarks/speed.py
	$(BIN)/python benchmarks/spacecraft.py

bench-scale: $(READY)
	$(BIN)/python benchmarks/scale.py

claims: $(READY)
	$(BIN)/python benchmarks/claims.py

# Remakes results/published; the measured tier needs THERMOCORR_OUTSIDE_DATA. The sweep resumes if it is interrupted.
publish: $(READY)
	@test -d "$$THERMOCORR_OUTSIDE_DATA" || { echo "Set THERMOCORR_OUTSIDE_DATA first; see docs/catalogue.md"; exit 2; }
	$(BIN)/thermocorr run full --no-tracking
	rm -rf $(addprefix results/published/,runs.csv tables figures reproduce)
	mkdir -p results/published/figures
	cp -r results/full/runs.csv results/full/tables results/published/
	rm results/published/tables/summary.md results/published/tables/summary.tex
	cp $(addprefix results/full/figures/,$(MAIN_FIGURES)) results/published/figures/
	$(BIN)/thermocorr reproduce --out results/published/reproduce

format: $(READY)
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

$(READY): requirements.lock pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "thermocorr needs Python 3.11 or later: make PYTHON=...")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --requirement requirements.lock
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation --editable .
	touch $@

# Pins the newest versions that pyproject.toml allows. Use the oldest supported Python.
lock:
	$(PYTHON) -m venv --clear .venv-lock
	.venv-lock/bin/python -m pip install --quiet '.[dev]'
	.venv-lock/bin/python -m pip list --format freeze --exclude thermocorr --exclude pip > requirements.lock
	rm -rf .venv-lock

clean:
	rm -rf .venv dist .hypothesis .import_linter_cache .mypy_cache .pytest_cache .ruff_cache
