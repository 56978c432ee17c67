"""Reading a line that was written without a grid."""
