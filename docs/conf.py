"""The site, from the README, the notebooks and this folder: `sphinx-build -W -c docs . site`."""

import json
import shutil
import tomllib
from pathlib import Path

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
REPOSITORY = PROJECT.get("urls", {}).get("Repository")

project = html_title = "mnocontract"
root_doc = "README"
include_patterns = ["README.md", "docs/*.md", "docs/*.rst", "notebooks/*.ipynb"]
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "sphinx-mathjax-offline"]
myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
autodoc_typehints = "none"
default_role = "code"
suppress_warnings = ["ref.python"]  # several classes have a `shape` or a `profit`
napoleon_use_ivar = True

html_theme = "sphinx_book_theme"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_js_files = ["site.js"]
html_show_copyright = False
html_theme_options = {
    "footer_content_items": [],
    "navbar_persistent": [],
    "use_download_button": False,
}
if REPOSITORY:
    html_theme_options |= {
        "repository_url": REPOSITORY,
        "repository_branch": "HEAD",
        "launch_buttons": {
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        },
    }

CONTENTS = "".join(
    f"\n```{{toctree}}\n:hidden:\n:glob:\n:caption: {caption}\n\n{folder}/*\n```\n"
    for caption, folder in [("Lessons", "notebooks"), ("Manual", "docs")]
)


def prepare(app, name, source):
    """Add the table of contents, fold the drawing code, and give each picture its alt text."""
    if name == root_doc:
        source[0] += CONTENTS
    elif name.startswith("notebooks/"):
        notebook = json.loads(source[0])
        for cell in notebook["cells"]:
            metadata = cell["metadata"]
            if "drawing" in metadata.get("tags", []):
                metadata["tags"].append("hide-input")
            for output in cell.get("outputs", []):
                if picture := output.get("metadata", {}).get("image/png"):
                    metadata["mystnb"] = {"image": {"alt": picture["alt"]}}
                    output["metadata"] = {}
        source[0] = json.dumps(notebook)


def front_page(app, error):
    if not error and app.builder.format == "html":
        shutil.copyfile(app.outdir / "README.html", app.outdir / "index.html")


def setup(app):
    app.connect("source-read", prepare)
    app.connect("build-finished", front_page)
