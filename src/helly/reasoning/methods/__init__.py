"""One module per method, over the C++ kernels."""
