module github.com/hc4gen/hc4gen

go 1.26
