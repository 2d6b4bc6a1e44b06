"""From cells to exact moments, and from a header to the columns that hold them."""
