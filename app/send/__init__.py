"""The input panel, and typing into other programs: one file for each platform."""
