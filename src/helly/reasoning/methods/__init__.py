"""One module per method, over the C++ kernels.

A method does what it is told, and raises ``Clash`` when it shows the facts inconsistent. A question
decides when to use it, by ``costs``. The methods share ``kernels`` (a calculus), ``classified``
(the facts), and ``pairs`` and ``matrix`` (results).
"""
