"""The `bcs` command: Django's own, with the product's commands first and errors in one line."""

import io
import os
import sys
from argparse import ArgumentParser
from difflib import get_close_matches

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import (
    BaseCommand,
    CommandError,
    execute_from_command_line,
    get_commands,
    handle_default_options,
    load_command_class,
)
from django.db import Error as DatabaseError
from django.db import IntegrityError

from bcs import __version__
from bcs.core._tables.cells import BadFile
from bcs.core.errors import Rejected
from bcs.paths import IS_CHECKOUT, RESOURCES
from bcs.records import _checker
from bcs.site.folders import default_data_dir
from bcs.site.logs import redact

_FIRST = (
    "demo",
    "init",
    "serve",
    "token",
    "render",
    "form",
    "catalogue",
    "verify",
    "backup",
    "restore",
)
# Django's commands that BCS overrides. They keep Django's parsing, and stay out of `bcs --help`.
_OVERRIDDEN = ("changepassword", "createsuperuser", "loaddata", "migrate", "runserver", "test")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "bcs.site.settings")
    arguments = sys.argv[1:]
    if arguments[:1] == ["demo"] or (arguments[:1] == ["load"] and "--demo" in arguments):
        os.environ.setdefault("BCS_DATA_DIR", str(default_data_dir("bcs-demo")))
        os.environ.setdefault("BCS_LOG_LEVEL", "warning")
    if arguments[:1] != ["serve"]:
        os.environ.setdefault("BCS_LOG_FORMAT", "text")
    _print_any_letter()
    try:
        _dispatch(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except BrokenPipeError:  # as in `bcs verify | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(141)
    except Exception as error:
        if "--traceback" in arguments:
            raise
        print(error_line(error), file=sys.stderr)
        sys.exit(getattr(error, "returncode", 1))


def _print_any_letter() -> None:
    """A locale that lacks "š" must not stop a command halfway through its work."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = "utf-8" if stream.encoding == "ascii" else stream.encoding
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def _dispatch(arguments: list[str]) -> None:
    if arguments in (["--version"], ["version"]):
        return print(__version__)
    if arguments[:1] == ["verify"] and any(each.startswith("--j") for each in arguments):
        # `--journal` must work where there are no settings, and create none.
        return _checker.main(
            [each for each in arguments[1:] if each != "--traceback"], "bcs verify"
        )
    if IS_CHECKOUT:
        from bcs.translations import compile_catalogues

        compile_catalogues(RESOURCES / "locale")
    _choose_settings(arguments)
    if arguments[:1] == ["runserver"]:  # Django sets itself up, so as to outlive a typing error
        return execute_from_command_line(["bcs", *arguments])
    django.setup()
    if arguments in ([], ["help"], ["--help"], ["-h"]):
        return print(_help())
    name, apps = arguments[0], get_commands()
    if name != "help" and name not in apps:
        guesses = "".join(f" Did you mean `{each}`?" for each in get_close_matches(name, apps, 1))
        raise CommandError(f"There is no command {name!r}.{guesses} See `bcs --help`.")
    # These need the models loaded.
    from bcs.accounts._audit import coming_from
    from bcs.site._django_commands import run_django_command

    with coming_from(f"bcs {name}"):
        if name in _own_commands():
            return _run(load_command_class(apps[name], name), name, arguments[1:])
        return run_django_command(name, arguments[1:])


def _choose_settings(arguments: list[str]) -> None:
    """Django would read these two options only after `django.setup()`, and so ignore them."""
    parser = ArgumentParser("bcs", add_help=False, allow_abbrev=False)
    parser.add_argument("--settings")
    parser.add_argument("--pythonpath")
    handle_default_options(parser.parse_known_args(arguments)[0])


def _own_commands() -> list[str]:
    own = (name for name, app in get_commands().items() if app.startswith("bcs."))
    return sorted(name for name in own if name not in _OVERRIDDEN)


def _run(command: BaseCommand, name: str, arguments: list[str]) -> None:
    command.suppressed_base_arguments = {
        *("--version", "--verbosity", "--settings", "--pythonpath"),
        *("--no-color", "--force-color"),
    }
    parser = command.create_parser("bcs", name)
    try:
        try:
            options = parser.parse_intermixed_args(arguments)  # field=value after an option, too
        except TypeError:  # which argparse cannot do for a command with subcommands
            options = parser.parse_args(arguments)
    except CommandError as error:
        problem = str(error).removeprefix("Error: ")
        raise CommandError(f"{problem}. See `bcs {name} --help`.", returncode=2) from None
    command.execute(**vars(options))


def _help() -> str:
    apps, own = get_commands(), _own_commands()
    lines = ["usage: bcs COMMAND [options]", ""]
    for name in dict.fromkeys([*(name for name in _FIRST if name in own), *own]):
        summary = load_command_class(apps[name], name).help.split(". ")[0].rstrip(".")
        lines.append(f"  {name:12}{summary}")
    lines += [
        "",
        "`bcs COMMAND --help` says more. BCS_DATA_DIR names the folder that holds the data.",
        "Django's commands work too, such as createsuperuser, changepassword and runserver;",
        "`bcs help --commands` lists them all.",
    ]
    return "\n".join(lines)


def error_line(error: Exception) -> str:
    """One line, or one for each fault of a file."""
    faults = error.problems if isinstance(error, BadFile) else [_explain(error)]
    return "\n".join(f"Error: {redact(' '.join(each.split()))}" for each in faults)


def _explain(error: Exception) -> str:
    if isinstance(error, IntegrityError):
        return f"The database refused the change ({error})."
    if isinstance(error, DatabaseError):
        return f"The database cannot be used ({error}). Is it running, and has `bcs init` run?"
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    if isinstance(error, CommandError | Rejected | ImproperlyConfigured | OSError):
        return str(error)
    if isinstance(error, UnicodeError):
        return f"Some text is not valid UTF-8 ({error})."
    return f"Unexpected {type(error).__name__}: {error}. Run again with --traceback to see where."
