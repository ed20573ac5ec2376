import socket
from typing import Any

from django.core.management.base import CommandError, CommandParser

from cedrs.common.commands import CedrsCommand
from cedrs.operations.health import PARTS, health_of, is_sound


class Command(CedrsCommand):
    help = "Say which parts work, and exit non-zero if one does not."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--part", choices=PARTS, help="ask about this one only")
        parser.add_argument(
            "--here", action="store_true", help="count only this machine's worker and beat"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        parts = [options["part"]] if options["part"] else PARTS
        states = health_of(parts, machine=socket.gethostname() if options["here"] else None)
        for part, state in states.items():
            self.stdout.write(f"{part}: {state}")
        if not is_sound(states):
            raise CommandError("Start what is down. Its log says why it stopped.")
