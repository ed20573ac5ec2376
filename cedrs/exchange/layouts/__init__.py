"""From a sheet to the rows of exchange tables.

``heading`` finds the header, and ``detection`` tells the layout from it. ``exchange_table``,
``office_sheet`` and ``length_tables`` each read one layout from the sheet's ``body``.
"""
