"""Networks for people to look at: HTML and pictures."""
