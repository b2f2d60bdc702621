"""Sphinx's settings. The pages are the repository's Markdown; `make docs` builds the site."""

import sys
from pathlib import Path

import schedcheck

sys.path.append(str(Path(__file__).parent))

project, release = "schedcheck", schedcheck.__version__
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "generated_pages"]

myst_heading_anchors = 4
default_role = "code"
smartquotes = False  # they would turn the -- of a flag into a dash
autodoc_typehints = "none"
autodoc_preserve_defaults = False
autodoc_member_order = "bysource"
napoleon_google_docstring = False
napoleon_use_ivar = True
napoleon_use_rtype = False
add_module_names = False
maximum_signature_line_length = 90
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = "schedcheck"
html_show_copyright = False
html_copy_source = False
html_static_path = ["static"]
html_css_files = ["site.css"]
