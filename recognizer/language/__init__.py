"""Language models, and the beam search that decodes with them."""
