module example.test/contract3

go 1.26.0

require github.com/hc4gen/hc4gen v0.0.0

replace github.com/hc4gen/hc4gen => ../..
