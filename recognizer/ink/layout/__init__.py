"""Layout analysis of a page of ink."""
