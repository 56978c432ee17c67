"""Writer adaptation: making lessons from a writer's ink, with the help of a recognizer."""
