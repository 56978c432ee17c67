"""Opening the shipped models in `prototypes/data`."""
