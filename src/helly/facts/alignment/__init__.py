"""Which variables are one, where networks annotate texts. ``matching`` decides."""
