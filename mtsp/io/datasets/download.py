"""Public files: from MTSP_DATA, else from the cache, else from their pinned address."""

import hashlib
import os
from pathlib import Path, PurePosixPath

from mtsp.support.errors import InputError
from mtsp.support.files import cache_folder

HOST = "https://raw.githubusercontent.com"
# By the folder that holds the files under MTSP_DATA and in the cache.
ORIGINS = {
    "minmax": "pengfeihe-angers/mils/e575671800c5291e76825ce5c7118634c8d8d943",
    "tsplib": "mastqe/tsplib/775541365dc3f7f3cd6faa8d0e206036d2c45e0e",
    "atsp": "pdrozdowski/TSPLib.Net/5cb1449963fa56176c062ff806eb831dcbc07c54/TSPLIB95/atsp",
    "sgb": "ascherer/sgb/da6f944b5d5702ba1a6973b9edb411e08ae6afa9",
    "osm": "valhalla/valhalla/674faa686ab502464048be897d01eebeb43f6590/docker/tests",
}
_PUBLISHED_AS = {"liechtenstein.osm.pbf": "liechtenstein-latest.osm.pbf"}
_PATIENCE_SECONDS = 15


def address_of(path: str) -> str:
    folder, filename = PurePosixPath(path).parts
    return f"{HOST}/{ORIGINS[folder]}/{_PUBLISHED_AS.get(filename, filename)}"


def is_stored(path: str) -> bool:
    folders = filter(None, (os.environ.get("MTSP_DATA"), str(cache_folder() / "data")))
    return any((Path(folder).expanduser() / path).is_file() for folder in folders)


def from_data_folder(path: str, sha256: str) -> bytes | None:
    """The file `path` under MTSP_DATA, if it is there."""
    folder = os.environ.get("MTSP_DATA")
    if not folder or not (file := Path(folder).expanduser() / path).is_file():
        return None
    try:
        data = file.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {file}: {error.strerror}.") from error
    if hashlib.sha256(data).hexdigest() != sha256:
        raise InputError(
            f"{file} differs from the published file. Remove it, or give its path to use it as it is."
        )
    return data


def fetch(name: str, path: str, sha256: str) -> bytes:
    """The checked bytes of the file `path`, which the instance `name` needs."""
    return fetch_file(name, path, sha256).read_bytes()


def fetch_file(name: str, path: str, sha256: str) -> Path:
    if from_data_folder(path, sha256) is None:
        return _downloaded(name, path, sha256)
    return Path(os.environ["MTSP_DATA"]).expanduser() / path


def _downloaded(name: str, path: str, sha256: str) -> Path:
    import pooch
    import requests

    target, address = cache_folder() / "data" / path, address_of(path)
    way_out = f"Save {address} as {path} in a folder that MTSP_DATA names. The samples work offline."
    pooch.get_logger().setLevel("WARNING")
    downloader = pooch.HTTPDownloader(timeout=_PATIENCE_SECONDS)
    try:
        pooch.retrieve(address, f"sha256:{sha256}", target.name, target.parent, downloader=downloader)
        return target
    except requests.HTTPError as error:
        status = "with an error" if error.response is None else error.response.status_code
        cause = f"the server answered {status}"
    except requests.RequestException:
        cause = "this machine seems to be offline"
    except ValueError:
        cause = "what arrived is not the published file"
    except OSError:
        cause = f"the cache {target.parent} cannot be written (MTSP_CACHE moves it)"
    raise InputError(f"Cannot download {name}: {cause}.\n{way_out}")
