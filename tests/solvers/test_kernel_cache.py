"""A damaged or unwritable cache costs a compile and nothing more. Tried on a toy kernel."""

import errno
import importlib.util
import pickle
import sys

import numba
import pytest
from numba.core import caching
from numba.core.codegen import JITCPUCodegen

from xlplanner.solvers.kernel_cache import cache_folder

TOY = "from xlplanner.solvers.jit import kernel\n@kernel\ndef double(x):\n    return 2 * x\n"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def start(tmp_path, cache, monkeypatch):
    """Imports and calls the toy afresh, as a new process would. Says where its code came from."""
    source = tmp_path / "toy.py"
    source.write_text(TOY, encoding="utf-8")

    def start():
        spec = importlib.util.spec_from_file_location("toy", source)
        toy = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "toy", toy)
        spec.loader.exec_module(toy)
        assert toy.double(21) == 42
        return "cache" if toy.double.stats.cache_hits else "compiler"

    return start


def zero_the_middle(content):
    middle = len(content) // 2
    return content[:middle] + bytes(200) + content[middle + 200 :]


DAMAGE = {
    "empty": lambda content: b"",
    "cut short": lambda content: content[: len(content) // 2],
    "zeroed in part": zero_the_middle,
    "another's": lambda content: pickle.dumps(numba.__version__) + pickle.dumps(7),
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("files", ["*.nbc", "*.nbi"])
def test_a_damaged_file_is_compiled_again_and_mended(start, cache, files, damage):
    start()
    (file,) = cache.rglob(files)
    file.write_bytes(DAMAGE[damage](file.read_bytes()))
    assert [start(), start()] == ["compiler", "cache"]


def test_a_folder_that_cannot_be_made_is_done_without(start, cache, tmp_path):
    cache.write_bytes(b"a file in the folder's way")
    assert [start(), start()] == ["compiler", "compiler"]
    assert not list(tmp_path.rglob("*.nbi"))  # beside the source, it would outlive a change


def test_a_full_disk_is_done_without(start, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(caching.IndexDataCacheFile, "_save_data", full)
        assert start() == "compiler"
    assert [start(), start()] == ["compiler", "cache"]


def test_another_processor_or_numba_has_another_folder(tmp_path, monkeypatch):
    folders = {cache_folder(tmp_path), cache_folder(tmp_path)}
    monkeypatch.setattr(JITCPUCodegen, "magic_tuple", lambda _: ("arm64", "apple-m1", ""))
    folders.add(cache_folder(tmp_path))
    monkeypatch.setattr(numba, "__version__", "9.9")
    folders.add(cache_folder(tmp_path))
    assert len(folders) == 3
