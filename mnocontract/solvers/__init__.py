"""One method a file, for any screening problem that is given as `tables.Tables`."""
