"""Learning the string engine's prototypes from the synthetic writer."""
