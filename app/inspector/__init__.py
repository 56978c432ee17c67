"""How the selected cell was read, stage by stage."""
