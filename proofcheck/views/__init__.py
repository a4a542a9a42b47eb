"""Shows the results of checks. Decides nothing."""
