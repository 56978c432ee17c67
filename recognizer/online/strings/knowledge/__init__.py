"""What the string engine knows: its prototypes, their embedding and the syllable layouts."""
