"""Replays proofs in Coq. Nothing here is trusted: Coq checks what it writes."""
