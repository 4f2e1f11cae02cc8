"""One form for each thing that can be done from the Operations screen."""
