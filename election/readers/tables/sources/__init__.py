"""Where a table's cells come from: text, a workbook or a data frame."""
