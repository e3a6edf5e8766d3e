GO ?= go
VENV ?= .venv
PREFIX ?= $(HOME)/.local
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
GOBUILD = CGO_ENABLED=0 $(GO) build -trimpath -ldflags "-s -w -X beaconry/internal/build.Version=$(VERSION)"

.PHONY: run build test compat bench clean

run: build
	./beaconry run

build:
	$(GOBUILD) -o beaconry ./cmd/beaconry

test:
	$(GO) test -trimpath ./...

# Needs SUMO, ns-3 and xmllint; see docs/performance.md. ONLY=ingest,window picks parts.
bench: build
	$(GO) run -trimpath ./bench -program ./beaconry -work .cache/bench -only "$(ONLY)"

clean:
	rm -rf beaconry dist .cache .venv

include dist.mk notebooks/notebooks.mk

# Checks the promises to the releases in compat/releases.txt. Needs the git history and Python.
compat: $(VENV)/installed
	VENV=$(VENV) $(GO) test -trimpath -count=1 -tags peers ./compat
