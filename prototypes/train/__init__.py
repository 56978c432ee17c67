"""The seeded commands that build everything in `prototypes/data`."""
