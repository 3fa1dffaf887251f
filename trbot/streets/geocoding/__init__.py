"""Finding a typed address among a map's own address tags, offline."""
