"""What a network keeps of the input that it was read from."""


class Document:
    """The part of an input that facts cannot hold, such as a TimeML text or a layer's shapes.

    A format subclasses this, and finds its own kind again with ``isinstance``. Networks that are
    derived from a network share its document, so it must not change, and it is pickled with them.
    """

    __slots__ = ()
