"""Django settings. docs/running.md lists the environment variables."""

import math
import os
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import dj_database_url
from django.conf.locale.en_GB import formats as _british
from django.core.exceptions import ImproperlyConfigured
from django.utils.functional import SimpleLazyObject

from cedrs.config.data_folder import data_dir, stored_secret_key
from cedrs.config.logs import logging_settings
from cedrs.config.security import wants_https

_PACKAGE_DIR = Path(__file__).resolve().parent.parent


def _listed(name: str) -> list[str]:
    return [part.strip() for part in os.environ.get(name, "").split(",") if part.strip()]


def _job_stale_seconds() -> float:
    given = os.environ.get("CEDRS_JOB_STALE_SECONDS") or "60"
    with suppress(ValueError):
        # A healthy job is silent for a second between two heartbeats.
        if 2 <= float(given) < math.inf:
            return float(given)
    raise ImproperlyConfigured(
        f'CEDRS_JOB_STALE_SECONDS is "{given}". Give a number of 2 or more, such as 60.'
    )


def _time_zone() -> str:
    given = os.environ.get("CEDRS_TIME_ZONE") or "Asia/Colombo"
    with suppress(LookupError, ValueError, OSError):
        return ZoneInfo(given).key
    raise ImproperlyConfigured(f'CEDRS_TIME_ZONE is "{given}". Give a name such as Asia/Colombo.')


def _database() -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL")
    database: dict[str, Any] = {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": str(data_dir() / "cedrs.sqlite3"),
    }
    if url:
        try:
            database = dict(dj_database_url.parse(url))
        except ValueError:
            raise ImproperlyConfigured(
                "DATABASE_URL is not valid. Write it as postgres://USER:PASSWORD@HOST/NAME."
            ) from None
    if database["ENGINE"].endswith("sqlite3"):
        database["OPTIONS"] = {
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            # A statement that fires a trigger keeps a small journal, which on disk slows imports.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA temp_store=MEMORY",
        }
    else:
        # A host that falls silent must be an error within seconds, as one that refuses is.
        prompt = {"connect_timeout": 5, "keepalives_idle": 10, "tcp_user_timeout": 20_000}
        database["OPTIONS"] = prompt | database.get("OPTIONS", {})
        # A new connection knows no table yet, and plans its first queries slowly.
        database |= {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}
    return database


CEDRS_DATA_DIR = data_dir()
CEDRS_DEMO = os.environ.get("CEDRS_DEMO") == "1"
CEDRS_HAS_BROKER = bool(os.environ.get("CELERY_BROKER_URL"))
CEDRS_JOB_STALE_SECONDS = _job_stale_seconds()

DEBUG = os.environ.get("CEDRS_DEBUG") == "1"
# Lazy, so that a command which signs nothing writes nothing.
SECRET_KEY = os.environ.get("CEDRS_SECRET_KEY") or SimpleLazyObject(stored_secret_key)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_listed("CEDRS_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = [f"https://{host}" for host in _listed("CEDRS_ALLOWED_HOSTS")]

CEDRS_HTTPS = wants_https()
CEDRS_TRUSTED_PROXY = os.environ.get("CEDRS_TRUSTED_PROXY") or None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = CEDRS_HTTPS
LANGUAGE_COOKIE_SECURE = SECURE_HSTS_INCLUDE_SUBDOMAINS = CEDRS_HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if CEDRS_HTTPS else 0
# A container asks its own site, past the proxy.
SECURE_REDIRECT_EXEMPT = ["^health/"]

INSTALLED_APPS = [
    "cedrs.operations",
    "cedrs.office",
    "cedrs.demo",
    "cedrs.yearbook",
    "cedrs.exports",
    "cedrs.reports",
    "cedrs.scenarios",
    "cedrs.stocks",
    "cedrs.planning",
    "cedrs.estimates",
    "cedrs.field",
    "cedrs.exchange",
    "cedrs.experiments",
    "cedrs.surveys",
    "cedrs.accounts",
    "cedrs.registry",
    "cedrs.jobs",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "simple_history",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "cedrs.config.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "cedrs.config.middleware.request_log",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "cedrs.common.languages.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "cedrs.common.outages.OutageMiddleware",
    "cedrs.yearbook.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "simple_history.middleware.HistoryRequestMiddleware",
    "axes.middleware.AxesMiddleware",
]
# Correcting a trip posts eight fields for every fish that was weighed.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000
# Above the upload page's own limit, so that the page is the one to refuse.
DATA_UPLOAD_MAX_NUMBER_FILES = 1000
ROOT_URLCONF = "cedrs.config.urls"
WSGI_APPLICATION = "cedrs.config.wsgi.application"

# A wheel holds the templates inside the package; a checkout has them beside it.
_TEMPLATE_DIR = _PACKAGE_DIR / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_TEMPLATE_DIR if _TEMPLATE_DIR.is_dir() else _PACKAGE_DIR.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "cedrs.config.context_processors.installation",
            ],
            "builtins": ["cedrs.common.filters"],
        },
    }
]
STATIC_URL = "static/"
# `common` has no tables or commands, so it is not an installed app.
STATICFILES_DIRS = [_PACKAGE_DIR / "common" / "static"]
WHITENOISE_USE_FINDERS = True

DATABASES = {"default": _database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
SIMPLE_HISTORY_HISTORY_CHANGE_REASON_USE_TEXT_FIELD = True

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
AUTHENTICATION_BACKENDS = [
    "cedrs.accounts.backends.ThrottlingBackend",
    "django.contrib.auth.backends.ModelBackend",
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
# By name alone: a proxy or a mobile network puts a whole district behind one address.
AXES_LOCKOUT_PARAMETERS = ["username"]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_DISABLE_ACCESS_LOG = True
AXES_LOCKOUT_CALLABLE = "cedrs.accounts.views.locked_out"
# W021 asks to be built into browsers as HTTPS-only, which is for the owner of a domain to decide.
SILENCED_SYSTEM_CHECKS = ["axes.W006", "security.W021"]

LANGUAGE_CODE = "en-gb"
LANGUAGES = [(LANGUAGE_CODE, "English"), ("si", "සිංහල"), ("ta", "தமிழ்")]
LOCALE_PATHS = [_PACKAGE_DIR / "locale"]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
# Sinhala and Tamil fall back on these, and Django's own would read 3/4/2024 as 4 March.
DATE_INPUT_FORMATS = _british.DATE_INPUT_FORMATS
DATETIME_INPUT_FORMATS = _british.DATETIME_INPUT_FORMATS
DATE_FORMAT, DATETIME_FORMAT = _british.DATE_FORMAT, _british.DATETIME_FORMAT
TIME_ZONE = _time_zone()
USE_TZ = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "rest_framework.authentication.SessionAuthentication",
        "cedrs.accounts.tokens.BearerAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": [
        "cedrs.common.api.JsonParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PAGINATION_CLASS": "cedrs.common.api.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "cedrs.config.openapi.Schema",
    "EXCEPTION_HANDLER": "cedrs.common.api.error_response",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "CEDRS API",
    "VERSION": "1",
    "DESCRIPTION": "Catch and effort records, estimates and assessments for reservoir fisheries.",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "ENUM_NAME_OVERRIDES": {
        "RecordState": "cedrs.surveys.models.State",
        "JobState": "cedrs.jobs.models.Job.State",
    },
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "cedrs.config.openapi.content_by_kind",
    ],
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

# Without a broker the worker reads the job table and passes ids to itself in memory.
CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "memory://localhost"
CELERY_TASK_DEFAULT_QUEUE = os.environ.get("CEDRS_QUEUE", "cedrs")
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_TRANSPORT_OPTIONS = {
    "socket_connect_timeout": 3,
    "socket_timeout": 3,
    "max_retries": 0,
}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# A job that a busy worker holds in reserve is one that an idle worker cannot take.
CELERY_WORKER_DISABLE_PREFETCH = CELERY_BROKER_URL.startswith("redis")
# The job table knows which months are done, so beat keeps no file. It only keeps asking, and
# starts at once, because a laptop may be off on the first of the month and on only briefly.
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE = {
    "monthly-refresh": {
        "task": "cedrs.refresh_if_due",
        "schedule": timedelta(minutes=10),
        "last_run_at": datetime(2000, 1, 1, tzinfo=UTC),
    },
    "old-uploads": {"task": "cedrs.delete_old_uploads", "schedule": timedelta(hours=1)},
}

LOGGING = logging_settings()
