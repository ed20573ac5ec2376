"""The app's page, manifest and service worker. They hold no records, so they need no login."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path

from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from cedrs import common

# The app keeps its own static files, and the fonts that it shares with the office's pages.
_FOLDERS = {
    "field": Path(__file__).parent / "static/field",
    "common/fonts": Path(common.__file__).parent / "static/common/fonts",
}
_CACHED = (".js", ".css", ".svg", ".png", ".woff2")
_COLOUR = "#174a5b"


@login_not_required
@require_safe
@cache_control(no_cache=True)
def page(request: HttpRequest) -> HttpResponse:
    modules = [url for url, path in _files().items() if path.suffix == ".js"]
    response = render(request, "field/app.html", {"modules": modules, "colour": _COLOUR})
    response["Content-Security-Policy"] = "default-src 'self'; base-uri 'none'; form-action 'none'"
    return response


@login_not_required
@require_safe
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Its text changes with any file of the app, which is how a tablet learns of an update."""
    digest = hashlib.sha256(page(request).content)
    for path in _files().values():
        digest.update(path.read_bytes())
    urls = [reverse("field"), reverse("field-manifest"), *_files()]
    context = {"version": digest.hexdigest()[:16], "urls_json": json.dumps(urls)}
    script = render_to_string("field/service-worker.js", context)
    return HttpResponse(script, content_type="text/javascript; charset=utf-8")


@login_not_required
@require_safe
def manifest(request: HttpRequest) -> HttpResponse:
    icon = {"type": "image/png", "purpose": "any maskable"}
    description = {
        "name": "CEDRS Field",
        "short_name": "CEDRS",
        "start_url": reverse("field"),
        "scope": reverse("field"),
        "display": "standalone",
        "theme_color": _COLOUR,
        "background_color": "#ffffff",
        "icons": [
            icon | {"src": static(f"field/icon-{px}.png"), "sizes": f"{px}x{px}"}
            for px in (192, 512)
        ],
    }
    return JsonResponse(description, content_type="application/manifest+json")


def _files() -> dict[str, Path]:
    """Each file that the app needs without a network, by its address."""
    return {
        static(f"{prefix}/{path.relative_to(folder).as_posix()}"): path
        for prefix, folder in _FOLDERS.items()
        for path in sorted(folder.rglob("*"))
        if path.suffix in _CACHED
    }
