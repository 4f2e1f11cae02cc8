"""Template tags that draw a walkthrough's pictures."""
