"""A long, seeded test of every kind of field and input: `python -m soak`."""
