"""Answers about facts as arrays. Nothing here knows of names or files.

Each line imports only from those below it:

- ``repair``, ``entailment``: what takes many networks to answer, each with its own reasoner.
- ``consistent_subset``, ``incremental``: consistent facts that grow.
- ``reasoner``: one network's questions, and what is kept from one answer to the next.
- ``questions``: one module per question. It chooses among the methods, by ``methods.costs``.
- ``methods``: one module per method. Only these import the C++ kernels.
- ``verdict``: what an answer proves.
"""
