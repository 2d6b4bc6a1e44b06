"""Reading and writing networks. A format is one module or folder, and one row in ``registry``."""
