PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64
DIST ?= dist
HATCHLING = .cache/hatchling/bin/hatchling

.PHONY: install dist picture

install:
	mkdir -p "$(DESTDIR)$(PREFIX)/bin"
	$(GOBUILD) -o "$(DESTDIR)$(PREFIX)/bin/" ./cmd/beaconry

$(HATCHLING):
	$(PYTHON) -m venv .cache/hatchling
	.cache/hatchling/bin/pip install --quiet --disable-pip-version-check $$(grep ^hatchling notebooks/requirements.txt)

# For each platform, an archive with a static binary and the manual, and a wheel; and their checksums.
dist: $(HATCHLING)
	mkdir -p "$(DIST)"
	rm -rf "$(DIST)"/beaconry-*
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*} arch=$${platform#*/}; name=beaconry-$(VERSION)-$$os-$$arch; \
		GOOS=$$os GOARCH=$$arch $(GOBUILD) -o "$(DIST)/$$name/" ./cmd/beaconry; \
		cp -R $(wildcard README.md LICENSE* docs) "$(DIST)/$$name"; \
		(cd "$(DIST)" && if [ $$os = windows ]; then python3 -m zipfile -c $$name.zip $$name; else tar -czf $$name.tar.gz $$name; fi); \
		GOOS=$$os GOARCH=$$arch BEACONRY_BUILT="$$(cd "$(DIST)/$$name" && pwd)" $(HATCHLING) build -t wheel -d "$(DIST)"; \
		rm -r "$(DIST)/$$name"; \
	done
	cd "$(DIST)" && $$(command -v sha256sum || echo shasum -a 256) beaconry-* > SHA256SUMS

# The README's picture. Needs poppler's pdftoppm.
picture: build
	./beaconry run studies/town.yaml --out .cache/town
	pdftoppm -r 110 -png -singlefile .cache/town/figures/maps-awareness_by_place.pdf docs/town
