"""Lower bounds beyond the linear program, and the exact searches that prove them."""
