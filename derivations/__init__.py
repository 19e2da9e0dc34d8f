"""The symbolic side of rederive: the checker, the thesis's catalogue, the readers and the reports."""

__version__ = "1.0.0"
