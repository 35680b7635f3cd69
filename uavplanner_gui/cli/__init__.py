"""The command line. With no command, it opens the window."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from uavplanner_gui import __version__
from uavplanner_gui.model.errors import CancelledError, PlannerError

_COMMANDS = ("new", "plan", "replan", "export", "read", "sweep", "compile")


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status: 0 done, 2 bad input, 3 no feasible plan."""
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console's code page may lack a name's letters
    try:
        if not words or (len(words) == 1 and _names_a_file(words[0])):
            from uavplanner_gui.ui.app import run

            return run(Path(words[0]) if words else None)
        arguments = _parser().parse_args(_with_values_attached(words))
        arguments.run(arguments)
    except SystemExit as stop:  # from argparse, which has said why
        return int(stop.code or 0)
    except PlannerError as error:
        print(f"uavplanner: {error}", file=sys.stderr)
        return error.exit_status
    except KeyboardInterrupt:
        return CancelledError.exit_status
    except BrokenPipeError:  # the reader has seen enough; keep the flush at exit quiet too
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0


def _names_a_file(word: str) -> bool:
    """Anything else is more likely a mistyped command."""
    return word not in _COMMANDS and not word.startswith("-") and (Path(word).exists() or "." in word)


def _with_values_attached(words: list[str]) -> list[str]:
    """argparse takes `--station -23.5,-46.6` for two options, unless they are joined by "="."""
    joined: list[str] = []
    for word in words:
        if (
            joined
            and joined[-1] in ("--station", "--anchor", "--crowd")
            and word[:1] == "-"
            and word[1:2].isdigit()
        ):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _parser() -> argparse.ArgumentParser:
    from uavplanner_gui.cli import compile, export, new, plan, read, replan, sweep

    parser = argparse.ArgumentParser(
        prog="uavplanner",
        usage="uavplanner [FILE]\n       uavplanner COMMAND ...",
        description="Plan emergency radio coverage by drones. With no command, the window opens.",
        epilog="Exit status: 0 done, 2 bad input, 3 no feasible plan.",
    )
    parser.add_argument("--version", action="version", version=f"uavplanner {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND", prog="uavplanner")
    for name, module in zip(_COMMANDS, (new, plan, replan, export, read, sweep, compile), strict=True):
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.set_defaults(run=module.run)
    return parser
