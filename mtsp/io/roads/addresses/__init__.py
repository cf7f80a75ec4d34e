"""The parts of the gazetteer: a map's addresses in an index on disk, and the ways to read a typed one."""
