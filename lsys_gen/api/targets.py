"""The names of the files that a command writes, checked before any work is spent on them."""

import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from lsys_gen.errors import InputError
from lsys_gen.files import write_whole


@dataclass(frozen=True)
class Target:
    """Where files of one kind go: to a file, with labels added to its name, or into a folder."""

    folder: Path
    stem: str
    suffix: str
    kind: str

    @classmethod
    def of(cls, name: str | Path, usual: str, kinds: Mapping[str, str]) -> "Target":
        """Read an option that names a file or a folder. A folder gets files of the `usual` kind."""
        if not isinstance(name, str | os.PathLike):
            raise InputError(f"{name!r} is not the name of a file.", f"Give one such as 'print.{usual}'.")
        path = Path(name).expanduser()
        if str(name).endswith(("/", "\\")) or path.is_dir():
            return cls(path, "", f".{usual}", usual)
        if path.suffix.lower() not in kinds:
            endings = ", ".join(f".{kind}" for kind in dict.fromkeys(kinds.values()))
            aside = " For a picture, use --preview or `lsys-gen draw`." * (path.suffix.lower() == ".png")
            raise InputError(
                f"cannot write {path}: its ending names no format.", f"Use one of {endings}.{aside}"
            )
        return cls(path.parent, path.stem, path.suffix, kinds[path.suffix.lower()])

    @classmethod
    def picture(cls, path: Path, kinds: Sequence[str]) -> "Target":
        """Read the name of a picture, which is of one of these kinds."""
        kind = path.suffix.lower().removeprefix(".")
        if path.is_dir():
            raise InputError(f"{path} is a folder.", f"Name a file, such as {path / f'picture.{kinds[0]}'}.")
        if kind not in kinds:
            suffixes = ", ".join(f".{each}" for each in kinds)
            plotter = " For a plotter's own formats, use lsys-gen plot." if kind in ("gcode", "hpgl") else ""
            raise InputError(
                f"{path} is not a kind of picture made here.", f"End it in one of {suffixes}.{plotter}"
            )
        return cls(path.parent, path.stem, path.suffix, kind)

    def path(self, label: str = "", part: str = "") -> Path:
        """The file for a page, or for one pen's part of it."""
        words = [self.stem or ("" if label else "plot"), label, part]
        return self.folder / ("-".join(filter(None, words)) + self.suffix)


def write_all(files: Sequence[tuple[Path, bytes]], sources: Iterable[object]) -> None:
    """Write files, or none of them if one would replace a source, a folder or another of them."""
    given = [source for source in sources if isinstance(source, str | Path) and os.path.isfile(source)]
    taken = set()
    for path, _ in files:
        if path.is_dir():
            reason = "is a folder"
        elif path.exists() and any(path.samefile(source) for source in given):
            reason = "is a source"
        elif path.resolve() in taken:
            reason = "is named for both the plot and its preview"
        else:
            taken.add(path.resolve())
            continue
        raise InputError(f"{path} {reason}, and would be overwritten.", "Choose another name.")
    for path, content in files:
        write_whole(path, content)
