"""From the command to an open window: missing libraries, warming up, the session."""
