"""Measurements on real data. They are not part of the test run."""
