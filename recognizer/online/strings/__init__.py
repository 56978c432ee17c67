"""String matching, the paper's engine: coding > cuts > matching > lattice > search."""
