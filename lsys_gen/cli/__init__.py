"""The command line: read options, call the library, print."""

import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated, NoReturn

import typer

from lsys_gen.cli.streams import prepare_streams, unfailing
from lsys_gen.errors import InputError, UserFacingError
from lsys_gen.notices import forget_notices
from lsys_gen.startup import own_process
from lsys_gen.version import __version__

# Each is the function of that name in the module of that name, which imports heavy libraries only when run.
COMMANDS = (
    "sweep",
    "curate",
    "browse",
    "sheet",
    "expand",
    "inspect",
    "infer",
    "draw",
    "plot",
    "send",
    "presets",
)

_OPTION = re.compile(r"--?|--[a-z][a-z0-9-]*(=.*)?|-[a-z]|-o[^;>]*|-[\d.].*", re.DOTALL)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run a command and exit with 0 (done), 1 (the work failed), 2 (bad input) or 130 (interrupted)."""
    if arguments is None:
        own_process()
    words = [_shield(word) for word in (sys.argv[1:] if arguments is None else arguments)]
    if words[:1] == ["curate"]:
        words = import_module(f"{__name__}.curate").with_each_unlike_flagged(words)
    prepare_streams()
    forget_notices()
    with unfailing("stderr"):
        _run(words)


def _run(words: list[str]) -> NoReturn:
    try:
        _app(words[0] if words else "")(words, prog_name="lsys-gen")
    except UserFacingError as error:
        _fail(str(error), 2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except OSError as error:
        place = f": {error.filename2 or error.filename}" if error.filename else ""
        _fail(f"{error.strerror or error}{place}", 1)
    except MemoryError:
        _fail("the machine ran out of memory.\n  Try fewer iterations, or a lower --max-segments.", 1)
    except KeyboardInterrupt:
        sys.exit(130)
    sys.exit(0)


def _shield(word: str) -> str:
    """Keep a recipe such as `-F+F; F -> FF` from being read as an option: a space before it means nothing."""
    return f" {word}" if word.startswith("-") and not _OPTION.fullmatch(word) else word


def _app(asked: str) -> typer.Typer:
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )
    app.callback()(_root)
    for name in [asked] if asked in COMMANDS else COMMANDS:
        app.command(name)(getattr(import_module(f"{__name__}.{name}"), name))
    return app


def _print_version(asked: bool) -> None:
    if asked:
        print(f"lsys-gen {__version__}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Search L-systems for drawings worth putting on paper.

    Start with `lsys-gen sweep`, look through the result with `lsys-gen browse`, then `lsys-gen plot` your
    picks.
    """


def _fail(message: str, status: int) -> NoReturn:
    print(f"error: {message}", file=sys.stderr)
    sys.exit(status)
