"""TimeML documents."""
