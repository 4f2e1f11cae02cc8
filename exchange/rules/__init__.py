"""One question a module. Rules read state, never write it, and never import each other."""
