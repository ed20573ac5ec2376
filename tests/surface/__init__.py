"""What programs can rest on in a release, and whether this code still offers it.

A surface is ``{section: {item: facts}}``. `comparing` says how each fact may change.
"""
