package source

func decode(data []byte) string { return string(data) }
