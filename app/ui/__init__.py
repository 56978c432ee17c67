"""What every window shares: theme, icons, small widgets, plots, messages and the two languages."""
