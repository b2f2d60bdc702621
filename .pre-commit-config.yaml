# The project's own checks, at the versions in constraints.txt. `pre-commit install` turns them on.
repos:
  - repo: local
    hooks:
      - id: lint
        name: ruff, import-linter and mypy
        entry: make lint
        language: system
        types_or: [python, toml]
        pass_filenames: false
      - id: docs
        name: the documentation site
        entry: make docs
        language: system
        types: [markdown]
        pass_filenames: false
