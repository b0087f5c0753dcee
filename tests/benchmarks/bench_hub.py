"""Memory per student and slider delay on the class server, and the size of server that follows.

Each student logs in to the shipped set-up on loopback, runs chapter 1, and drags the first slider of each
explorer in turn over the kernel's websocket. The delay is the server's share, without the browser's drawing.
"""

import asyncio
import json
import math
import os
import secrets
import shutil
import statistics
import tempfile
import time
from pathlib import Path

import nbformat
import psutil
from jupyter_client.jsonutil import json_default
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.base import deserialize_binary_message
from tornado.httpclient import AsyncHTTPClient, HTTPRequest
from tornado.websocket import websocket_connect

from tests.browser.class_server import running_hub

CHAPTER = "solutions/01-interest.ipynb"
STUDENTS = 10
MOVES = 120
MOVES_IN_A_DRAG = 6
PATIENCE = 600
MEGABYTE = 2**20

# What the sizes assume about a class.
OPEN_NOTEBOOKS = 2  # their own copy, and the solutions
MOVES_PER_SECOND = 0.5  # per student, on average
CPU_LOAD = 0.7
SPARE_MEMORY = 1.25

_SERVICE = """
c.JupyterHub.services = [dict(name="benchmark", api_token={token!r})]
c.JupyterHub.load_roles = [
    dict(name="bench", services=["benchmark"], scopes=["admin:servers", "access:servers"])
]
"""


class Student:
    def __init__(self, address, token, name):
        self.address, self.name = address, name
        self.headers = {"Authorization": f"token {token}"}
        self.session = Session()
        self.sliders = []

    async def call(self, path, body=None):
        method, text = ("GET", None) if body is None else ("POST", json.dumps(body))
        request = HTTPRequest(self.address + path, method, self.headers, text, request_timeout=PATIENCE)
        return (await AsyncHTTPClient().fetch(request)).body

    async def send(self, kind, content):
        """Send one message, and return all that the kernel publishes until it is idle again."""
        message = self.session.msg(kind, content) | {"channel": "shell"}
        await self.socket.write_message(json.dumps(message, default=json_default))
        replies = []
        while not replies or replies[-1]["content"].get("execution_state") != "idle":
            data = await asyncio.wait_for(self.socket.read_message(), PATIENCE)
            reply = deserialize_binary_message(data) if isinstance(data, bytes) else json.loads(data)
            if reply["parent_header"].get("msg_id") == message["header"]["msg_id"]:
                assert reply["header"]["msg_type"] != "error", reply["content"]
                replies.append(reply)
        return replies

    async def run_chapter(self):
        await self.call(f"/hub/api/users/{self.name}/server", {})
        assert b'"ready": true' in await self.call(f"/hub/api/users/{self.name}/server/progress")
        api = f"/user/{self.name}/api"
        notebook = nbformat.from_dict(json.loads(await self.call(f"{api}/contents/{CHAPTER}"))["content"])
        kernel = json.loads(await self.call(f"{api}/kernels", {}))["id"]
        channels = f"ws{self.address.removeprefix('http')}{api}/kernels/{kernel}/channels"
        self.socket = await websocket_connect(HTTPRequest(channels, headers=self.headers, request_timeout=PATIENCE))
        for cell in notebook.cells:
            if cell.cell_type == "code":
                replies = await self.send("execute_request", {"code": cell.source, "silent": False})
                opened = (reply["content"] for reply in replies if reply["header"]["msg_type"] == "comm_open")
                self.sliders += [
                    widget for widget in opened if widget["data"]["state"]["_model_name"] == "SelectionSliderModel"
                ][:1]

    async def move_sliders(self):
        """The seconds from each move to its picture, with no pause between moves."""
        delays = []
        for move in range(MOVES):
            place, turn = divmod(move, MOVES_IN_A_DRAG)
            slider = self.sliders[place % len(self.sliders)]
            update = {"method": "update", "state": _position(slider["data"]["state"], away=turn % 2 == 0)}
            start = time.perf_counter()
            replies = await self.send("comm_msg", {"comm_id": slider["comm_id"], "data": update})
            if any(reply.get("buffers") for reply in replies):
                delays.append(time.perf_counter() - start)
        assert len(delays) > MOVES / 2, "most moves must draw a new picture"
        return delays


def _position(slider, *, away):
    """One step from where the slider began, or back there."""
    return {"index": slider["index"] + away * (-1 if slider["index"] else 1)}


def _family(hub):
    return [psutil.Process(hub.pid), *psutil.Process(hub.pid).children(recursive=True)]


def _cpu_seconds(hub):
    return sum(sum(process.cpu_times()[:2]) for process in _family(hub))


def _megabytes(hub, program=""):
    """Proportional set size, which counts a shared library once among all who use it."""
    chosen = (process for process in _family(hub) if program in " ".join(process.cmdline()))
    return sum(process.memory_full_info().pss for process in chosen) / MEGABYTE


async def _measure(students, hub):
    empty = _megabytes(hub)
    for working, joining in ((students[:1], students[:1]), (students, students[1:])):
        before = _cpu_seconds(hub)
        await asyncio.gather(*(student.run_chapter() for student in joining))
        started = _cpu_seconds(hub)
        each = await asyncio.gather(*(student.move_sliders() for student in working))
        delays = [delay for some in each for delay in some]
        cpu_per_move = (_cpu_seconds(hub) - started) / len(delays)
        server, kernel = (_megabytes(hub, name) / len(working) for name in ("singleuser", "ipykernel"))
        median, slow = statistics.median(delays), statistics.quantiles(delays, n=20)[-1]
        print(
            f"hub, {len(working)} dragging without pause on {os.cpu_count()} cores:\n"
            f"  slider delay: median {median * 1e3:.0f} ms, 95% within {slow * 1e3:.0f} ms\n"
            f"  memory per student: {server:.0f} MB of server, {kernel:.0f} MB of kernel\n"
            f"  CPU: {cpu_per_move * 1e3:.0f} ms a move, "
            f"{(started - before) / len(joining):.1f} s to log in and run the chapter"
        )
    print(f"hub and proxy alone: {empty:.0f} MB")
    for size in (30, 300):
        memory = (empty + size * (server + OPEN_NOTEBOOKS * kernel)) * SPARE_MEMORY / 1024
        cores = size * MOVES_PER_SECOND * cpu_per_move / CPU_LOAD
        print(f"hub, {size} students: {math.ceil(memory)} GB; cores for the sliders: {math.ceil(cores)}")


def run():
    if not shutil.which("configurable-http-proxy"):
        raise SystemExit("hub: not measured; first run: npm install --global configurable-http-proxy")
    names, token = [f"student{number:02}" for number in range(1, STUDENTS + 1)], secrets.token_hex(32)
    with (
        tempfile.TemporaryDirectory() as folder,
        running_hub(Path(folder), names, _SERVICE.format(token=token)) as (address, hub),
    ):
        asyncio.run(_measure([Student(address, token, name) for name in names], hub))
