"""One module per method, over the C++ kernels.

A method does what it is told, and raises ``Clash`` when it shows the facts inconsistent. When it
is the one to use is written in ``costs``, and decided by a question. The methods share
``kernels`` (a calculus), ``classified`` (the facts), ``pairs`` and ``matrix`` (results).
"""
