"""From the text of a table, or a workbook, to columns of numbers, angles and times."""
