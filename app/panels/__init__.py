"""The panels that stand beside the writing pad."""
