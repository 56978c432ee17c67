"""Text recognition of line images by networks."""
