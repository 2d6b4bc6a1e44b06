"""One file a question. All of them work on `Edges` and know nothing of names or files."""
