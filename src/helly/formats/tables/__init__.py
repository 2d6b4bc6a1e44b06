"""CSV, TSV, plain text, workbooks and the tables of annotated corpora.

Every table takes the same steps:

1. ``delimited`` or ``workbooks`` gives a ``Grid`` of cells; a frame gives its own.
2. ``table`` picks the separator and finds the header, which makes a ``Table``.
3. A kind of table reads it: ``facts`` (with ``pairs``), ``contexts`` or ``corpora`` as networks,
   ``dated`` as rows to qualify. ``body`` accounts for rows and columns, and ``doubts`` for names.

A new corpus is an item of ``corpora.CORPORA``. A new column is a line of names in
``helly.facts.headers``, and its parser goes in ``cells``.
"""
