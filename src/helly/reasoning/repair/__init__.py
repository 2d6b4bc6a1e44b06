"""The lightest facts to drop from an inconsistent network."""
