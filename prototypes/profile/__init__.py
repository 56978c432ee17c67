"""What a user has taught, kept in a folder: `store` saves it, `folders` finds it."""
