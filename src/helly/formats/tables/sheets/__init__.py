"""The sheets of Excel workbooks."""
