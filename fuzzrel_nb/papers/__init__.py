"""What each paper prints, its inputs, and the ledger that judges our results against it."""
