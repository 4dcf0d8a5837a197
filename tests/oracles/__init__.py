"""Independent answers, and generators of inputs, that several tests share."""
