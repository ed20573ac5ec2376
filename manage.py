#!/usr/bin/env python
"""The same as the `cedrs` command."""

from cedrs.config.cli import main

if __name__ == "__main__":
    main()
