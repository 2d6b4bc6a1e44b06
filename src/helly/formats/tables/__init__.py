"""CSV, TSV, plain text, workbooks and the tables of annotated corpora."""
