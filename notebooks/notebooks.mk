PYTHON ?= python3
# A results folder of your own for the notebooks; without one they run notebooks/tour.yaml.
RESULTS ?=
# EXECUTE=--in-place renews the outputs that the notebooks are stored with.
JUPYTERLAB = jupyterlab==4.7.0

PIP = $(VENV)/bin/pip install --quiet --disable-pip-version-check --no-compile
NOTEBOOK_ENV = BEACONRY="$(CURDIR)/beaconry" BEACONRY_RESULTS="$(if $(RESULTS),$$(cd "$(RESULTS)" && pwd || echo "$(RESULTS)"))"

.PHONY: notebooks lab pycheck

$(VENV)/installed: notebooks/requirements.txt notebooks/pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(PIP) -r notebooks/requirements.txt -e ./notebooks
	touch $@

$(VENV)/lab-installed: $(VENV)/installed
	$(PIP) $(JUPYTERLAB)
	touch $@

notebooks: build $(VENV)/installed
	$(NOTEBOOK_ENV) $(VENV)/bin/python notebooks/execute.py $(EXECUTE)

lab: build $(VENV)/lab-installed
	$(NOTEBOOK_ENV) $(VENV)/bin/jupyter lab --notebook-dir notebooks $(LAB_FLAGS)

pycheck: build $(VENV)/installed
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check notebooks
	$(VENV)/bin/mypy --config-file notebooks/pyproject.toml notebooks/src notebooks/execute.py notebooks/hatch_build.py
	BEACONRY="$(CURDIR)/beaconry" $(VENV)/bin/pytest -q notebooks
