"""Reading a sheet into a page, and above all its picture."""
