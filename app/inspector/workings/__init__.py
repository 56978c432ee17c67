"""How the papers' methods, which are the classic engines, cut and classify a line."""
