"""The only maker of facts, and all that it needs. It imports nothing of ours but `errors`."""
