"""The compiled sub-step loop, its movement rules and its conflict rule. Arrays only."""
