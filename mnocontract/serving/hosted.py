"""Decks on a Jupyter server, at `slides/PATH`. Voilà's own extension serves their scripts."""

from pathlib import Path, PurePosixPath
from typing import Any

import nbformat
from jupyter_server.utils import url_path_join
from tornado import web
from traitlets.config import Config
from voila.configuration import VoilaConfiguration
from voila.paths import collect_template_paths
from voila.tornado.handler import TornadoVoilaHandler

from . import course, routes

# A deck needs no other extension of JupyterLab, and some fail outside it.
WIDGETS = ["@jupyter-widgets/jupyterlab-manager", "@voila-dashboards/widgets-manager8"]


class Slides(TornadoVoilaHandler):
    """A lesson, a route or a folder's contents, from the user's own files as last saved."""

    def initialize(self, config: Config) -> None:
        def page(*_: Any, **__: Any) -> Any:
            return self.page

        def offline(page_config: dict[str, Any], **_: Any) -> dict[str, Any]:
            return page_config | {"fullMathjaxUrl": None, "mathjaxConfig": None}  # use Voilà's own

        options = VoilaConfiguration(
            template="lecture",
            prelaunch_hook=page,
            page_config_hook=offline,
            extension_allowlist=WIDGETS,
        )
        paths = collect_template_paths(["voila", "nbconvert"], "lecture")
        super().initialize(config=config, template_paths=paths, voila_configuration=options)

    @property
    def content_security_policy(self) -> str:
        """A deck loads the next lesson in a frame, which JupyterHub forbids by default."""
        return super().content_security_policy.replace("ancestors 'none'", "ancestors 'self'")

    def write_error(self, status_code: int, **kwargs: Any) -> None:
        """Say what is wrong, which Voilà's own page does not."""
        error = kwargs.get("exc_info", (None, None))[1]
        ours = isinstance(error, web.HTTPError) and error.log_message and status_code < 500
        self.set_header("Content-Type", "text/plain; charset=utf-8")
        self.finish(str(error) if ours else f"HTTP {status_code}: no slides at this address.")

    @web.authenticated
    async def get(self, path: str = "") -> None:
        wanted, root = PurePosixPath(path), Path(self.contents_manager.root_dir)
        if wanted.is_absolute() or any(x.startswith(".") or "\\" in x for x in wanted.parts):
            raise web.HTTPError(404)
        if (root / wanted).is_dir():
            query = f"?{self.request.query}" * bool(self.request.query)
            self.redirect(url_path_join(self.request.path, course.CONTENTS) + query)
            return
        lessons = course.lessons((file := root / wanted).parent)
        if not lessons and not file.is_file():
            raise web.HTTPError(404, "There are no lessons in that folder.")
        try:
            if wanted.suffix == ".route":
                page, order = routes.deck(routes.find(file), lessons), []
            else:
                order = course.titles(lessons)
                listing = wanted.name == course.CONTENTS and not file.exists()
                page = course.contents(order) if listing else course.for_lecture(file)
        except (course.DamagedLesson, routes.BadRoute) as error:
            raise web.HTTPError(400 if file.exists() else 404, "%s", error) from None
        page["metadata"] |= {"name": wanted.name, "lecture": order}
        self.page = nbformat.v4.to_notebook_json(page)
        # Voilà starts from a notebook on disk, for its folder. Ours then takes its place.
        start = (
            file if wanted.suffix == ".ipynb" and file.is_file() else next(iter(lessons.values()))
        )
        await super().get(str(wanted.with_name(start.name)))


def add_to(server: Any) -> None:
    """Serve the decks. Other notebooks under Voilà keep their own settings."""
    course.register_template()
    config = Config(server.config)
    config.merge(Config({"VoilaExecutor": {"allow_errors": True}}))
    address = url_path_join(server.base_url, "slides")
    server.web_app.add_handlers(".*$", [(f"{address}(?:/(.*))?", Slides, {"config": config})])
    server.log.info("The lessons' slides are at %s/", address)
