"""The `cedrs` command."""

import atexit
import gc
import io
import os
import sys

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, get_commands
from django.db import DatabaseError, OperationalError

from cedrs import __version__
from cedrs.common.problems import InputError
from cedrs.config.data_folder import data_dir, make_data_dir, prepare_database
from cedrs.config.logs import LOG_NAME_VARIABLE

__all__ = ["main"]

_USAGE = """\
usage: cedrs COMMAND [options]        (cedrs COMMAND --help lists the options)

Running
  demo             load a simulated country, write a report and serve it
  serve            run the site and, without a broker, the worker
  worker           run a Celery worker
  beat             run Celery beat, which starts the monthly refresh
  createsuperuser  add the first administrator
  changepassword   give a user a new password
  health           say whether the database, broker, worker and beat work
  backup           write everything to one file, also while the site is in use
  restore          read such a file, into SQLite or PostgreSQL

Records
  import_data      read a folder, zip file, workbook or single table
  import_queue     read the file that a tablet saved
  imports          list imports, or withdraw one
  review           list flagged records, and accept or reject them
  export_data      write the records as exchange tables
  export_lengths   write lengths for TropFishR or LBSPR
  export_form      write a blank workbook, paper forms, or the form for ODK and Kobo

Results
  estimate         print catch, effort and catch per trip with 95% limits
  assess           assess a reservoir's stocks and write its report
  assess_file      assess one length table and store nothing
  simulate         show what other meshes or effort would do
  surplus          fit surplus production models to annual catch and effort
  plan             show what more sampling days would buy, and which days to take
  refresh          bring estimates and drafts up to date where records changed

`cedrs help` also lists Django's own commands."""
_LEAVE_TABLES_ALONE = ("assess_file", "backup", "restore", "health")


def main() -> None:
    _spare_the_collector()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8")
    arguments = sys.argv[1:] or ["--help"]
    if arguments[0] in ("-h", "--help", "--version"):
        print(__version__ if arguments[0] == "--version" else _USAGE)
        return
    if arguments[0] == "demo":
        _isolate_demo()
    # A laptop has nothing else that keeps what these print.
    keeps_log = arguments[0] in ("serve", "worker") and not os.environ.get("CELERY_BROKER_URL")
    os.environ[LOG_NAME_VARIABLE] = arguments[0] if keeps_log else ""
    try:
        if arguments[0] != "assess_file":
            make_data_dir()
        django.setup()
        if _needs_database(arguments):
            prepare_database()
        execute_from_command_line(["cedrs", *arguments])
        sys.stdout.flush()
    except (ImproperlyConfigured, InputError) as error:
        sys.exit(f"Error: {error}")
    except OperationalError as error:
        sys.exit(f"Error: the database cannot be used: {error}\nCheck DATABASE_URL, or try again.")
    except DatabaseError as error:
        # SQLite reports a damaged file with this class itself, and all else with its subclasses.
        if type(error) is not DatabaseError:
            raise
        sys.exit(
            f"Error: the database is damaged: {error}. Move the cedrs.sqlite3 files out of "
            f"{data_dir()}, and run `cedrs restore` with the last backup."
        )
    except BrokenPipeError:
        # The reader, such as `head`, has seen enough. Python would complain again on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        sys.exit(f"Error: {error}. Check that path, and CEDRS_DATA_DIR ({data_dir()}).")
    except KeyboardInterrupt:
        sys.exit(130)


def _spare_the_collector() -> None:
    """It would keep walking the libraries' objects while they load, and again as Python ends."""
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)


def _isolate_demo() -> None:
    """Simulated records must never reach a real installation's database."""
    os.environ["CEDRS_DATA_DIR"] = str(data_dir() / "demo")
    os.environ["CEDRS_DEMO"] = "1"
    for name in ("DATABASE_URL", "CELERY_BROKER_URL", "CEDRS_HTTPS", "CEDRS_TRUSTED_PROXY"):
        os.environ.pop(name, None)


def _needs_database(arguments: list[str]) -> bool:
    command = arguments[0]
    if command in _LEAVE_TABLES_ALONE or {"-h", "--help"} & set(arguments):
        return False
    if command == "migrate":
        return set(arguments[1:]) <= {"--noinput", "--no-input"}
    ours = get_commands().get(command, "").startswith("cedrs.")
    return ours or command in ("createsuperuser", "changepassword", "runserver")
