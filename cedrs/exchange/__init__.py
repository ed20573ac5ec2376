"""Files in.

``files`` turns bytes into sheets, ``_reading`` turns sheets into the rows of the tables in
``schema``, and ``_committing`` stores those. ``importing`` joins the steps, and ``_web`` puts them
on pages.
"""
