"""The help window, with pictures that are drawn in the colours of the theme."""
