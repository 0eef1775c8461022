"""Our defaults for a server's command line, which give way to the user's own flags."""

from collections.abc import Mapping, Sequence


def merged(defaults: Mapping[str, str], flags: Sequence[str]) -> list[str]:
    """`flags`, after each default {"App.name": value} whose name they do not set."""
    given = {
        flag.partition("=")[0].lstrip("-").rpartition(".")[2] for flag in flags if flag[:1] == "-"
    }
    ours = [
        f"--{key}={value}" for key, value in defaults.items() if key.rpartition(".")[2] not in given
    ]
    return [*ours, *flags]
