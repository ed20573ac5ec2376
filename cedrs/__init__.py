"""CEDRS: catch and effort data recording for reservoir fisheries."""

from importlib.metadata import version

__version__ = version("cedrs")
