"""A Jupyter Server extension that serves the slides, saves stills, and lets large uploads through.

It changes a limit of the server, so it is on only where someone has asked for it: under
`mnocontract lab`, or after `python -m mnocontract.serving`.
"""

import json
from pathlib import Path
from typing import Any

from jupyter_core.paths import jupyter_config_path

from .stills import save_stills

# An upload is one message, and by default a message over 10 MB is dropped without a word.
LARGE_UPLOADS = {"websocket_max_message_size": 101_000_000}
LIMITS = "mnocontract_limits.json"


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    from . import hosted, kernels

    save_stills(server)
    hosted.add_to(server)
    limits = [path for folder in jupyter_config_path() if (path := Path(folder, LIMITS)).is_file()]
    if limits and (most := json.loads(limits[0].read_bytes()).get("kernels")):
        kernels.limit(server, most)
    for name, value in LARGE_UPLOADS.items():
        server.web_app.settings.setdefault(name, value)
