"""What a no rests on: proof folders and checkpoints. See docs/proofs.md."""
