"""What the user writes: its model, its file and its recovery."""
