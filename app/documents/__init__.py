"""What the user writes: its model, its file, its exports and its recovery."""
