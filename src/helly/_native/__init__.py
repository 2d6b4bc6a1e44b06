"""The compiled modules: ``_core`` reasons, and ``_text`` scans and writes large files."""
