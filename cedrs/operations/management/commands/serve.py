import gc
import signal
import subprocess
import sys
import threading
from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.core.wsgi import get_wsgi_application
from django.urls import reverse
from waitress import create_server

from cedrs.accounts.models import User
from cedrs.common.commands import CedrsCommand
from cedrs.common.problems import InputError
from cedrs.exchange.limits import MOST_UPLOAD_BYTES

_RESTART_SECONDS = 2
# Above the upload page's own limit, so that the page is the one to refuse.
_MOST_REQUEST_BYTES = 2 * MOST_UPLOAD_BYTES
_LOOPBACK = ("127.0.0.1", "::1", "localhost")


class Command(CedrsCommand):
    help = "Run the site and, without a broker, the worker and the monthly refresh."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--port", type=int, default=8000, metavar="N")
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")

    def handle(self, *args: Any, **options: Any) -> None:
        host, port = options["host"], options["port"]
        if not 0 <= port <= 65535:
            raise InputError(f"There is no port {port}. Choose one from 1 to 65535.")
        proxy = _proxy_options()
        try:
            server = create_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                max_request_body_size=_MOST_REQUEST_BYTES,
                **proxy,
            )
        except (OSError, ValueError) as error:
            raise InputError(
                f"Cannot listen on {host}:{port} ({error}). Choose another --port."
            ) from error
        if host not in _LOOPBACK and not settings.CEDRS_HTTPS:
            self.note(
                "Warning: without HTTPS, passwords cross the network unprotected and tablets "
                "cannot work offline. Put a TLS proxy in front, and set CEDRS_HTTPS=1."
            )
        if settings.CEDRS_HTTPS:
            self.note("The address below is for the TLS proxy. People open the proxy's address.")
        if not User.objects.exists():
            self.note("Nobody can log in yet. Add an administrator with `cedrs createsuperuser`.")
        stopping = threading.Event()
        if not settings.CEDRS_HAS_BROKER:
            threading.Thread(target=self._keep_worker, args=[stopping], daemon=True).start()
        # Load the pages, and keep the collector from walking their libraries in mid-request.
        reverse("home")
        gc.freeze()
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        self.stdout.write(f"Serving at http://{host}:{getattr(server, 'effective_port', port)}/")
        self.stdout.flush()
        try:
            server.run()
        finally:
            stopping.set()

    def _keep_worker(self, stopping: threading.Event) -> None:
        """The worker is a process of its own, so that a long assessment does not slow the pages."""
        command = [sys.executable, "-m", "cedrs", "worker", "--with-parent"]
        while True:
            with subprocess.Popen(command, stdin=subprocess.PIPE) as worker:
                worker.wait()
            if stopping.wait(_RESTART_SECONDS):
                return
            self.note("The worker stopped, and is started again.")


def _proxy_options() -> dict[str, Any]:
    """Waitress drops the X-Forwarded headers of everybody but this proxy."""
    if settings.CEDRS_TRUSTED_PROXY:
        return {
            "trusted_proxy": settings.CEDRS_TRUSTED_PROXY,
            "trusted_proxy_headers": {"x-forwarded-proto", "x-forwarded-for"},
        }
    if settings.CEDRS_HTTPS:
        raise InputError(
            "CEDRS_HTTPS needs a TLS proxy. Set CEDRS_TRUSTED_PROXY to its address, such as "
            "127.0.0.1, or every page would redirect to itself."
        )
    return {}
