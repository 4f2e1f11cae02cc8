"""Traders' spellings, rewritten as the language's own once the strict reading has failed."""
