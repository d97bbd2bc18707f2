"""A project as the flat arrays that kernels read and write."""
