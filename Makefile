# Every target sets up what it needs in .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: example test lint generated bench clean

example: .venv/installed
	mkdir -p build
	$(BIN)/a424conv convert fixtures/kxmp.txt -o build/kxmp.xml
	$(BIN)/a424conv convert build/kxmp.xml -o build/kxmp.txt
	cmp fixtures/kxmp.txt build/kxmp.txt
	@echo "The bytes match. The XML is in build/kxmp.xml."

test: .venv/installed
	$(BIN)/pytest --numprocesses auto

lint: .venv/linters
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache

# The XSDs and reference pages that follow from the model and the layout tables.
generated: .venv/installed
	$(BIN)/a424conv schema schemas
	$(BIN)/python scripts/generate_pages.py

# INPUT=FILE measures on that text file in place of a generated one.
bench: .venv/benchmarks
	$(BIN)/python benchmarks/run.py $(INPUT)

clean:
	rm -rf .venv build

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test]'
	touch $@

.venv/linters: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[lint]'
	touch $@

.venv/benchmarks: .venv/installed
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[bench]'
	touch $@
