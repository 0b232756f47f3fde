"""Find, check and run notebooks. Nothing here imports the numerics."""
