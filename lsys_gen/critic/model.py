"""Finding the image model's file, and reading it."""

import hashlib
import json
import math
import mmap
from pathlib import Path

import numpy as np

from lsys_gen.errors import InputError

REPOSITORY, FILE = "facebook/dinov2-small", "model.safetensors"
REVISION = "ed25f3a31f01632728cabb09d1542f84ab7b0056"
SHA256 = "ae1e99fcefd534ed978cdeb8326f08030c96e28b7a81ffcbc98a857c84d14be1"
MEGABYTES = 88


def from_hub(*, download: bool) -> Path:
    """The file in Hugging Face's cache. Without `download`, it is an error if that lacks it."""
    from huggingface_hub import hf_hub_download, logging, utils

    logging.set_verbosity_error()
    utils.disable_progress_bars()
    return Path(hf_hub_download(REPOSITORY, FILE, revision=REVISION, local_files_only=not download))


def checked(place: Path) -> Path:
    """The file at a path, or in that folder, if it holds the weights that the critic was fitted to."""
    path = place / FILE if place.is_dir() else place
    hint = f"It needs {FILE} from https://huggingface.co/{REPOSITORY}."
    try:
        with path.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"the critic cannot read {path}: {error.strerror}.", hint) from None
    if digest != SHA256:
        raise InputError(f"{path} is damaged, or is not the critic's model.", hint)
    return path.absolute()


def weights_in(path: Path) -> dict[str, np.ndarray]:
    """The arrays of a safetensors file of 32-bit numbers.

    They are mapped, which that format's own reader does not offer, so that all workers share one copy.
    """
    with path.open("rb") as file:
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    start = 8 + int.from_bytes(mapped[:8], "little")
    return {
        name: np.frombuffer(mapped, "<f4", math.prod(one["shape"]), start + one["data_offsets"][0]).reshape(
            one["shape"]
        )
        for name, one in json.loads(mapped[8:start]).items()
        if name != "__metadata__"
    }
