"""The words of the language, a module to a subject. `language.py` lists the modules."""
