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

_STATIC = Path(__file__).parent / "static"
_CACHED = (".js", ".css", ".svg", ".png", ".woff2")
_COLOUR = "#174a5b"


@login_not_required
@require_safe
@cache_control(no_cache=True)
def page(request: HttpRequest) -> HttpResponse:
    modules = [_url(path) for path in _files() if path.suffix == ".js"]
    response = render(request, "field/app.html", {"modules": modules, "colour": _COLOUR})
    response["Content-Security-Policy"] = "default-src 'self'; base-uri 'none'; form-action 'none'"
    return response


@login_not_required
@require_safe
@cache_control(no_cache=True)
def service_worker(request: HttpRequest) -> HttpResponse:
    """Its text changes with any file of the app, which is how a tablet learns of an update."""
    digest = hashlib.sha256(page(request).content)
    for path in _files():
        digest.update(path.read_bytes())
    urls = [reverse("field"), reverse("field-manifest"), *map(_url, _files())]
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


def _files() -> list[Path]:
    return sorted(path for path in _STATIC.rglob("*") if path.suffix in _CACHED)


def _url(path: Path) -> str:
    return static(path.relative_to(_STATIC).as_posix())
