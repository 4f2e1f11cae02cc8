"""What `manage.py` and `ise-sandbox` run: a module for each command, with `main(argv)`."""
