"""What the full-wave solvers share: the basis in a slot, the kernel, and the ladder of precisions."""
