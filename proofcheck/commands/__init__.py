"""One file a command. Each returns data, and prints nothing."""
