"""What `check` and `hunt` examine: a Python function, a built-in method, or any program."""
