"""Writing that survives a kill, and where our own files are kept."""

import os
import secrets
from pathlib import Path

from platformdirs import user_cache_path


def cache_folder() -> Path:
    """Where compiled kernels and downloads are kept."""
    return Path(os.environ.get("MTSP_CACHE") or user_cache_path("mtsp"))


def write_to_disk(path: Path, data: bytes, mode: str) -> None:
    with path.open(mode) as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def replace_file(path: Path, data: bytes) -> None:
    """Write beside `path` and rename, so that a failure leaves what was there."""
    draft = path.with_name(f".mtsp-{secrets.token_hex(6)}.part")
    try:
        write_to_disk(draft, data, "xb")
        if path.exists():
            draft.chmod(path.stat().st_mode)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
