"""InkML: reading its contexts, traces and groups, and writing it."""
