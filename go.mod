module github.com/hc4gen/hc4gen

go 1.26.0

require (
	github.com/dave/jennifer v1.7.1
	golang.org/x/sys v0.51.0
)
