"""What the replay needs for Lozano's paper alone: the construction, its choice, and the bridge to real graphs."""
