"""One module per question. Each chooses among the methods."""
