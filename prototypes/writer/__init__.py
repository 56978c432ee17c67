"""The synthetic writer: imaginary people who write any character as pen strokes."""
