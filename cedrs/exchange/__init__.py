"""Files in.

``files`` turns bytes into sheets, ``table_reader`` turns sheets into the rows of the tables in
``schema``, and ``import_transaction`` stores those. ``importing`` joins these steps for commands
and scripts, and ``uploads`` does so for the pages.
"""
