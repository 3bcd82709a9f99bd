// The baseline of the start-up row: an ES module, like the others, that does nothing.
