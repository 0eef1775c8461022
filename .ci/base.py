"""Print, as requirements for pip, the packages in repo2docker's base for a Python version."""

import re
import sys
from importlib.resources import files

LOCK = f"buildpacks/conda/environment.py-{sys.argv[1]}-linux-64.lock"
RENAMED = {
    "brotli-python": "brotli",
    "python-fastjsonschema": "fastjsonschema",
    "jupyterhub-base": "jupyterhub",
    "nbconvert-core": "nbconvert",
    "python-tzdata": "tzdata",
}
# These only group other packages, or give one a second name.
META = re.compile(
    r"python(_abi)?$|_|.*-with-|jupyterhub-singleuser|cached_property|cpython|python-gil"
)

for line in files("repo2docker").joinpath(LOCK).read_text(encoding="utf-8").splitlines():
    found = re.search(r"/([^/]+)-([^-/]+)-(py[^-/]*)\.(conda|tar\.bz2)", line)
    if found and not META.match(found[1]):
        print(f"{RENAMED.get(found[1], found[1])}=={found[2]}")
