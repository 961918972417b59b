# Public test data. Tests that need it skip if it is missing.
HC4_TESTDATA ?= $(wildcard $(abspath ../shared))
export HC4_TESTDATA

.PHONY: test release pyomo dist bench variants race race-all neon estimate corpus asl fuzz paper lint generate cross bin/hc4gen

test:
	go test ./...

# The builds that differ in arithmetic: solve's, with fused operations, and pure Go.
variants:
	if grep -qs avx2 /proc/cpuinfo; then GOAMD64=v3 go test -short ./interval ./runtime/...; fi
	GOFLAGS="$$(go env GOFLAGS) -tags=purego" go test -short ./runtime/...

# The tests that are about workers, stops and sharing. race-all takes some minutes.
race:
	go test -race -short ./runtime -run 'Workers|Stopped|Cancel|SafeToShare|Iterator|Resume|PlantedOptima|PlantedFormulas|HandOverBetween|AcrossAHandOver'
	go test -race -short ./runtime/internal/optimize ./internal/command ./cmd/hc4gen/internal/build

race-all:
	go test -race -short ./runtime/... ./internal/... ./cmd/hc4gen/internal/...

# A sample of the conformance suite, and some whole searches, on NEON. Needs qemu-user.
neon:
	go test -short -run NEON ./runtime/internal/conformance -emulator qemu-aarch64
	GOARCH=arm64 go test -exec qemu-aarch64 ./examples/arm ./examples/locate ./examples/gap

# The linters are pinned in tools/go.mod.
lint:
	@test -z "$$(gofmt -l .)" || { gofmt -l .; echo 'run gofmt -w .'; exit 1; }
	go vet ./...
	go tool -modfile=tools/go.mod staticcheck ./...
	checker=$$(go tool -modfile=tools/go.mod -n staticcheck) && cd testdata/downstream && go vet ./... && $$checker ./...

bin/hc4gen:
	go build -o $@ ./cmd/hc4gen

generate:
	go generate ./...

# Needs an amd64 machine with AVX2, and qemu-user.
cross:
	GOAMD64=v3 go test ./...
	GOARCH=arm64 GOFLAGS="$$(go env GOFLAGS) -exec=qemu-aarch64" go test -short -timeout 30m ./...
	GOOS=windows GOARCH=amd64 go vet ./...
	for os in linux darwin windows; do GOOS=$$os GOARCH=arm64 go vet ./... || exit 1; done
	GOOS=wasip1 GOARCH=wasm go build ./...
	GOOS=js GOARCH=wasm go build ./...

# The table of NEON in docs/performance.md. Needs qemu-user, and LLVM 19 or later. A few minutes.
LLVM_MCA ?= llvm-mca
estimate:
	go run ./cmd/hc4gen/internal/bench/estimate -mca $(LLVM_MCA) specs/feigenbaum.mbx=4 specs/broyden-banded.mbx=5 \
	  examples/arm/arm.mbx specs/more-cosnard.mbx=16 specs/bratu.mbx=3 specs/feigenbaum-factored.mbx=7

# The experiments of docs/paper.md. A few minutes.
paper:
	go run ./cmd/hc4gen/internal/bench/paper

# Every public model loads and loses no known solution, interpreted and generated.
corpus: bin/hc4gen
	for models in ibex realpaver nl; do for engine in interp compiled; do \
	  $(HC4_TESTDATA)/bin/check $(HC4_TESTDATA)/models/$$models/answers.json \
	    --no-proofs --timeout 1 --hc4gen "bin/hc4gen -engine $$engine" || exit 1; \
	done; done

# The .nl reader against AMPL's own library. Needs gcc and libamplsolver-dev. With
# ASL_FLAGS=-update, the library writes the binary samples again.
ASL_INCLUDE ?= /usr/include/ampl-netlib-solvers
asl:
	mkdir -p bin
	gcc -O1 -I$(ASL_INCLUDE) -o bin/asl gen/internal/nl/testdata/asl.c -lamplsolver -lm -ldl
	go test ./gen/internal/nl -count=1 -v -run Library -asl $(abspath bin/asl) $(ASL_FLAGS)

fuzz:
	go test ./gen -run '^$$' -fuzz FuzzMinibex -fuzztime 1m
	go test ./gen -run '^$$' -fuzz FuzzRealPaver -fuzztime 1m
	go test ./gen -run '^$$' -fuzz FuzzNL -fuzztime 1m

# A GOPROXY directory that serves this tree as a module.
DIST ?= dist
VERSION ?= v0.1.0
dist:
	go run ./cmd/hc4gen/internal/dist -o $(DIST) -version $(VERSION)

# Static binaries of that version, and their checksums.
RELEASE ?= bin/release
release:
	mkdir -p $(RELEASE) && rm -f $(RELEASE)/hc4gen-* $(RELEASE)/SHA256SUMS
	for os in linux darwin windows; do for arch in amd64 arm64; do \
	  CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch GOAMD64=v1 GOARM64=v8.0 go build -trimpath -buildvcs=false \
	    -ldflags '-s -w -X main.release=$(VERSION)' \
	    -o $(RELEASE)/hc4gen-$(VERSION)-$$os-$$arch$$(GOOS=$$os go env GOEXE) ./cmd/hc4gen || exit 1; \
	done; done
	cd $(RELEASE) && $$(command -v sha256sum || echo shasum -a 256) hc4gen-* > SHA256SUMS

# hc4gen as Pyomo's solver. PYOMO is a checkout of Pyomo; without it, python3 must have Pyomo installed.
pyomo: bin/hc4gen
	PATH="$(CURDIR)/bin:$$PATH" PYTHONPATH="$(PYOMO)" python3 -B testdata/pyomo/client_test.py

# The first table of docs/performance.md. IBEX_DRIVER, if set, adds IBEX. The
# interpreter is built for the processor, as generated code is.
bench:
	GOAMD64=$$(grep -qs avx2 /proc/cpuinfo && echo v3 || echo v1) go build -o bin/hc4gen-bench ./cmd/hc4gen
	go run ./cmd/hc4gen/internal/bench/table -hc4gen bin/hc4gen-bench -ibex "$(IBEX_DRIVER)" testdata/speed/*.mbx
