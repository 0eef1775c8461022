"""Check that a plain Jupyter server of this environment saves a lesson's explorers as stills.

The argument is a lesson that has been run.
"""

import json
import sys
from pathlib import Path

from jupyter_server.serverapp import ServerApp

(path,) = sys.argv[1:]
server = ServerApp()
server.initialize(["--log-level=ERROR"], new_httpserver=False)
notebook = json.loads(Path(path).read_text(encoding="utf-8"))
assert "widget-view" in json.dumps(notebook["cells"])
server.contents_manager.run_pre_save_hooks({"type": "notebook", "content": notebook}, path)
assert "widget-view" not in json.dumps(notebook["cells"])
assert "websocket_max_message_size" not in server.web_app.settings  # that must be asked for
