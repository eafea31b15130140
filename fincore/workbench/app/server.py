"""Serve the page with Voilà, with our own template and none of the user's Jupyter settings."""

import asyncio
import logging
import signal
import socket
from pathlib import Path
from typing import IO, Any

from jupyterlab_server.config import get_federated_extensions
from tornado.httpserver import HTTPServer
from tornado.web import Application
from traitlets.config import Config
from voila.app import Voila
from voila.configuration import VoilaConfiguration
from voila.paths import collect_static_paths

from fincore.publish.runner.kernel import KERNEL_TIMEOUT
from fincore.workbench.app.children import PageInterpreter, PageKernels, running_builder
from fincore.workbench.app.instance import Instance
from fincore.workbench.app.notices import NOTICES
from fincore.workbench.app.routes import routes
from fincore.workbench.app.settings import HOST, LARGEST_MESSAGE, Settings

_HERE = Path(__file__).parent
_EXTENSIONS = [
    "@jupyter-widgets/jupyterlab-manager",
    "@voila-dashboards/widgets-manager8",
    "anywidget",
]
_LAST_WORDS = 1.5  # seconds between the request to quit and the end
_LAST_TASKS = 2  # seconds that cancelled tasks have to end
_ABANDONED = 60  # seconds after which a kernel ends if its tab vanished without a word


class _Server(Voila):  # type: ignore[misc]
    """Voilà's settings and kernels, without its command line and configuration files."""

    def __init__(self, settings: Settings, instance: Instance, log_file: IO[str]):
        super().__init__(
            config=self._config(),
            notebook_path=str(_HERE / "page.ipynb"),
            token=settings.token,
            cookie_secret=instance.cookie_secret(),
            connection_dir=str(settings.scratch),
        )
        self.log = logging.getLogger(__name__)
        self.settings, self.log_file, self._instance = settings, log_file, instance
        self._is_over = asyncio.Event()
        self.voila_configuration = VoilaConfiguration(
            parent=self,
            allow_template_override="NO",
            allow_theme_override="NO",
            attempt_fix_notebook=False,
            http_header_envs=["Accept-Language"],
            kernel_spec_manager_class=PageInterpreter,
            multi_kernel_manager_class=PageKernels,
            page_config_hook=self._page_config,
            prelaunch_hook=self._describe_page,
        )
        self.template_paths = [str(_HERE / "template")]
        self.static_paths = collect_static_paths(["voila"], "base")

    @staticmethod
    def _config() -> Config:
        return Config(
            KernelManager={"autorestart": False, "shutdown_wait_time": 2},
            MappingKernelManager={"cull_idle_timeout": _ABANDONED, "cull_interval": 15},
            VoilaExecutor={"startup_timeout": KERNEL_TIMEOUT},
            # The limit would drop some of a page's messages, and leave old figures in view.
            ZMQChannelsWebsocketConnection={"limit_rate": False},
        )

    def _page_config(self, config: dict[str, Any], **_: object) -> dict[str, Any]:
        installed = get_federated_extensions(self.labextensions_path)
        wanted = [{"name": name, **installed[name]["jupyterlab"]["_build"]} for name in _EXTENSIONS]
        return config | {
            "federated_extensions": wanted,
            "disabledExtensions": [],
            "deferredExtensions": [],
            "fullMathjaxUrl": "",  # Voilà would fetch MathJax from the network.
        }

    def _describe_page(self, handler: Any, notebook: Any, **_: object) -> None:
        """Give the template its words, by way of the notebook's metadata."""
        notebook.metadata["fincore"] = {
            "lang": self.settings.language_for(handler.request.headers.get("Accept-Language", "")),
            "is_lang_forced": bool(self.settings.forced_lang),
            "notices": {name: {"en": text.en, "cs": text.cs} for name, text in NOTICES.items()},
        }

    def _application(self) -> Application:
        own = f"'self' data: blob: ws://{HOST}:{self.settings.port}"
        policy = f"default-src {own} 'unsafe-inline' 'unsafe-eval'; frame-ancestors 'self'"
        options = self.init_settings() | {
            "allow_remote_access": False,
            "headers": {"Content-Security-Policy": policy, "Referrer-Policy": "same-origin"},
            "log_function": lambda handler: None,
            "websocket_max_message_size": LARGEST_MESSAGE,
        }
        return Application(routes(self, _EXTENSIONS), **options)

    def quit_soon(self) -> None:
        """Stop after a moment in which the page can show its last words."""
        self._instance.release()
        asyncio.get_running_loop().call_later(_LAST_WORDS, self._is_over.set)

    async def serve(self, listener: socket.socket) -> None:
        """Answer on the socket until the page or a signal says to stop."""
        loop = asyncio.get_running_loop()
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            if number := getattr(signal, name, None):
                signal.signal(number, lambda *_: loop.call_soon_threadsafe(self._is_over.set))
        server = HTTPServer(self._application(), max_buffer_size=LARGEST_MESSAGE)
        listener.setblocking(False)
        server.add_socket(listener)
        try:
            await self._is_over.wait()
        finally:
            self._instance.release()
            server.stop()
            await self.kernel_manager.shutdown_all()


def _close(loop: asyncio.AbstractEventLoop) -> None:
    """Cancel the tasks that are left, and close their loop.

    `asyncio.Runner` would wait for ever for a library's task that outlives its cancellation.
    """
    if tasks := asyncio.all_tasks(loop):
        for task in tasks:
            task.cancel()
        loop.run_until_complete(asyncio.wait(tasks, timeout=_LAST_TASKS))
    loop.close()


def serve(settings: Settings, instance: Instance, listener: socket.socket) -> None:
    """Run the app until it is told to stop. What its libraries have to say goes to the log."""
    with instance.log.open("w", encoding="utf-8") as log_file, running_builder(settings, log_file):
        logging.basicConfig(stream=log_file, level=logging.WARNING, force=True)
        logging.captureWarnings(True)
        server = _Server(settings, instance, log_file)
        # Tornado and ZeroMQ need this kind of loop, which is not the usual one on Windows.
        asyncio.set_event_loop(loop := asyncio.SelectorEventLoop())
        try:
            loop.run_until_complete(server.serve(listener))
        finally:
            _close(loop)
