"""On a small server, stop the kernels of the lessons that were left longest ago."""

import re
import time
from datetime import datetime
from typing import Any

from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from tornado import ioloop, web

LESSON = re.compile(r"(^|/)\d\d_[^/]*\.ipynb$")
IN_USE = 6  # seconds after its last sign of life. A lesson on the screen gives one every two


class InUse(APIHandler):
    """An explorer reports that its lesson is on the screen, and learns whether its kernel runs."""

    def initialize(self, seen: dict[str, float]) -> None:
        self.seen = seen

    @web.authenticated
    def post(self, kernel: str) -> None:
        if running := kernel in self.kernel_manager:
            self.seen[kernel] = time.time()
        self.finish({"running": running})


def unused(sessions: list[dict[str, Any]], seen: dict[str, float], most: int) -> list[str]:
    """The sessions to end. `seen` has each kernel's last use, and is brought up to date."""
    now, lessons = time.time(), [each for each in sessions if LESSON.search(each["path"])]
    for kernel in (each["kernel"] for each in lessons):
        ran = datetime.fromisoformat(kernel["last_activity"]).timestamp()
        busy = kernel["execution_state"] == "busy"
        seen[kernel["id"]] = now if busy else max(ran, seen.get(kernel["id"], ran))
    lessons.sort(key=lambda each: seen[each["kernel"]["id"]])
    return [each["id"] for each in lessons[:-most] if now - seen[each["kernel"]["id"]] > IN_USE]


def limit(server: Any, most: int) -> None:
    """Keep `most` lessons running, and any more that are busy or on the screen."""
    seen: dict[str, float] = {}

    async def check() -> None:
        for session in unused(await server.session_manager.list_sessions(), seen, most):
            await server.session_manager.delete_session(session)

    address, settings = (
        url_path_join(server.base_url, "mnocontract/in-use"),
        server.web_app.settings,
    )
    settings.setdefault("page_config_data", {})["mnocontractInUse"] = address
    server.web_app.add_handlers(".*$", [(address + r"/([\w-]+)", InUse, {"seen": seen})])
    ioloop.IOLoop.current().add_callback(ioloop.PeriodicCallback(check, 1000).start)
