PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
READY := $(VENV)/.ready

# Kernels start "python" from the PATH, and must find this environment's.
export PATH := $(CURDIR)/$(BIN):$(PATH)

.PHONY: help lab book student pdf slides homework grades seeds test lint unit nbval browser bench notebooks pins clean

help:
	@echo "make lab        work through the course in JupyterLab"
	@echo "make book       build the book in _build/html"
	@echo "make student    make notebooks and a book with no solutions, in student/"
	@echo "make pdf        print the book to _build/course.pdf (needs Chromium)"
	@echo "make slides     make a deck for each chapter"
	@echo "make homework   make the problem sets to hand out"
	@echo "make grades     mark a folder of submissions"
	@echo "make seeds      run the chapters again under other seeds"
	@echo "make test       lint, types, tests, every notebook, and the book"
	@echo "make browser    check the built book and the PDF in Chromium"
	@echo "make bench      time the library beside arch, scipy and statsmodels"
	@echo "make notebooks  bring each pair into step and refresh its stored outputs"
	@echo "make pins       resolve requirements.txt again (needs uv)"
	@echo "make clean      remove the built book and the caches"

$(READY): requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("The course needs Python 3.11 or later. Name one with, say, PYTHON=python3.12.")'
	test -x $(BIN)/pip || $(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps --no-build-isolation -e .
	touch $@

lab: $(READY)
	$(BIN)/jupyter lab --LabApp.default_url=/lab/tree/notebooks/welcome.ipynb $(ARGS)

book: $(READY)
	$(BIN)/jupyter-book build . --all --warningiserror --nitpick --keep-going --quiet
	@echo "Open _build/html/index.html"

student: $(READY)
	$(BIN)/python -m tools.student $(ARGS)

pdf: $(READY)
	$(BIN)/python -m tools.pdf $(ARGS)

slides: $(READY)
	$(BIN)/python -m tools.slides $(ARGS)

homework: $(READY)
	$(BIN)/python -m tools.homework make $(ARGS)

grades: $(READY)
	$(BIN)/python -m tools.homework mark $(ARGS)

seeds: $(READY)
	$(BIN)/python -m tools.reseed $(ARGS)

test: lint unit nbval book

lint: $(READY)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

unit: $(READY)
	$(BIN)/pytest -q

nbval: $(READY)
	$(BIN)/pytest -q --nbval --nbval-current-env notebooks/*.ipynb

browser: book
	$(BIN)/pytest -q tests/browser

bench: $(READY)
	$(BIN)/python -m tools.bench

notebooks: $(READY)
	$(BIN)/python -m tools.refresh $(ARGS)

pins:
	uv pip compile --universal --python-version 3.11 --no-header --no-annotate --quiet \
		--extra course --extra book --extra homework --extra test pyproject.toml -o requirements.txt $(ARGS)

clean:
	rm -rf _build .hypothesis .mypy_cache .pytest_cache .ruff_cache
