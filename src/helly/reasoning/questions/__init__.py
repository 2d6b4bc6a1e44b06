"""One module per question.

A question is a function of the facts that chooses among the methods by a named cost. It keeps
nothing, and lets ``Clash`` through: ``Reasoner`` keeps what later questions can use.
"""
