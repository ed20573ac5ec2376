"""The commands, with their flags and positional arguments."""

from django.core.management import BaseCommand, get_commands, load_command_class

_DOCUMENTED_FROM_DJANGO = ("createsuperuser", "changepassword")


def read_commands():
    items = {}
    for name, app in get_commands().items():
        if app.startswith("cedrs.") or name in _DOCUMENTED_FROM_DJANGO:
            items |= arguments_of(name, load_command_class(app, name).create_parser("cedrs", name))
    return items


def arguments_of(command, parser):
    on_every_command = BaseCommand().create_parser("cedrs", command)._option_string_actions
    positionals = [action for action in parser._actions if not action.option_strings]
    # A caller gives a positional argument by its place, so its name may change.
    names = {action: [f"argument {place}"] for place, action in enumerate(positionals, 1)}
    names |= {action: action.option_strings for action in parser._actions if action not in names}
    required = [" | ".join(names[action]) for action in names if action.required]
    required += [
        " | ".join(name for action in group._group_actions for name in names[action])
        for group in parser._mutually_exclusive_groups
        if group.required
    ]
    return {command: {"required": required}} | {
        f"{command} {name}": _facts(action)
        for action in names
        for name in names[action]
        if name not in on_every_command
    }


def _facts(action):
    has_plain_default = action.nargs != 0 and isinstance(action.default, str | int | float)
    return {
        "takes": 1 if action.nargs is None else action.nargs,
        "choices": action.choices and [str(choice) for choice in action.choices],
        "default": action.default if has_plain_default else None,
    }
