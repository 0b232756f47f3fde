"""The physics. A model knows nothing of uncertainty."""
