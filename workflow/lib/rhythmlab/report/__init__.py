"""Figure style, statistics rows, the ledger of claims and the HTML page."""
