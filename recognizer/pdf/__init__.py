"""What is on a PDF page, for the readers of ink and of scans alike."""
