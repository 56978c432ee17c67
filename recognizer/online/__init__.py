"""Reading pen ink."""
