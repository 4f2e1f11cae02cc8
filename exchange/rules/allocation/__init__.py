"""Who gets how many: on the book, in an auction, and at an opening."""
