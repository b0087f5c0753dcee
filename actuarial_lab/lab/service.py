"""The server's side of the lab's extension. Any Jupyter server in this environment loads it, so it starts idle."""

import asyncio
import functools
import json
import os
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler
from jupyter_server.utils import url_path_join
from tornado.web import HTTPError, authenticated

from ..course.shipped import Cell, Shipped
from ..course.storing import strip_widgets
from ..resources import FOLDER_VARIABLE, NOTEBOOKS
from .folder import MARKER, is_outdated, renew


@functools.cache
def _shipped() -> Shipped:
    return Shipped(NOTEBOOKS)


class _Questions(APIHandler):
    auth_resource = "contents"

    @authenticated
    @authorized
    async def post(self, question: str) -> None:
        answer = {"survey": self._survey, "solution": self._solution, "renew": self._renew}[question]
        try:
            reply = await asyncio.to_thread(answer, self.get_json_body() or {})
        except (KeyError, TypeError) as error:
            raise HTTPError(400, "This is not a question that the lab's page asks") from error
        except (ValueError, OSError) as error:
            raise HTTPError(409, "%s", str(error)) from error
        await self.finish(json.dumps(reply))

    def _survey(self, asked: dict[str, Any]) -> dict[str, Any]:
        place = self._place(asked["path"])
        cells = [Cell(**cell) for cell in asked["cells"]]
        return _shipped().survey(cells, outdated=bool(place and is_outdated(*place))) | {"inFolder": bool(place)}

    def _solution(self, asked: dict[str, Any]) -> dict[str, Any]:
        return _shipped().hidden_cells(asked["notebook"], asked["cell"])

    def _renew(self, asked: dict[str, Any]) -> list[str]:
        if (place := self._place(asked["path"])) is None:
            raise ValueError("This notebook is not in a folder that the lab has made")
        return renew(*place)

    def _place(self, path: str) -> tuple[Path, str] | None:
        """The learner's folder that holds this notebook, and the notebook's name there."""
        root = Path(self.serverapp.root_dir if self.serverapp else ".").resolve()
        file = (root / path).resolve()
        folders = file.parents if file.is_relative_to(root) else ()
        folder = next((folder for folder in folders if (folder / MARKER).is_file()), None)
        return (folder, file.relative_to(folder).as_posix()) if folder else None


def tidy_on_save(model: dict[str, Any], **_: Any) -> None:
    """Leave out of the file what belongs to this visit: live widgets, and solutions that were opened in place."""
    notebook = model.get("content") if model.get("type") == "notebook" else None
    if not notebook:
        return
    # On a server that the lab did not start, other notebooks are none of its business.
    if os.environ.get(FOLDER_VARIABLE) or any("actuarial_lab" in "".join(cell["source"]) for cell in notebook["cells"]):
        strip_widgets(notebook)
        notebook["cells"] = [cell for cell in notebook["cells"] if not _shipped().is_only_shown(cell)]


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    address = url_path_join(server.base_url, "actuarial-lab", "(survey|solution|renew)")
    server.web_app.add_handlers(".*$", [(address, _Questions)])
    if register := getattr(server.contents_manager, "register_pre_save_hook", None):
        register(tidy_on_save)
