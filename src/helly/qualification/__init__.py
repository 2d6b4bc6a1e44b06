"""From shapes and dated rows to the facts that hold among them."""
