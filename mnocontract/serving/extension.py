"""A Jupyter Server extension that saves explorers as stills, and lets large uploads through.

A live view dies with its kernel. If saved, it reopens as an error or as sliders that do nothing.
"""

from typing import Any

VIEW = "application/vnd.jupyter.widget-view+json"
# An upload is one message, and by default a message over 10 MB is dropped without a word.
LARGE_UPLOADS = {"websocket_max_message_size": 101_000_000}


def keep_stills(notebook: dict[str, Any]) -> None:
    """Drop the live view from every output that also has a picture. Other widgets stay."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(VIEW, None)


def _before_saving(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        keep_stills(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_saving)
    for name, value in LARGE_UPLOADS.items():
        server.web_app.settings.setdefault(name, value)
