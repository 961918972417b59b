// Package specs holds the project's own models. Its go:generate lines write ../generated.
package specs

//go:generate go run ../cmd/hc4gen -o ../generated/bratu bratu.mbx
//go:generate go run ../cmd/hc4gen -o ../generated/broydenbanded broyden-banded.mbx
//go:generate go run ../cmd/hc4gen -o ../generated/feigenbaum feigenbaum.mbx
//go:generate go run ../cmd/hc4gen -o ../generated/feigenbaumfactored feigenbaum-factored.mbx
//go:generate go run ../cmd/hc4gen -o ../generated/morecosnard more-cosnard.mbx
//go:generate go run ../cmd/hc4gen -o ../generated/paper paper.mbx
