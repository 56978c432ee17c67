"""From the command to an open window: missing libraries, compiling, the session."""
