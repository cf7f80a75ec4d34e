"""A student improves a solution by hand, with CSA as judge, adviser and opponent."""
