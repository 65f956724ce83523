"""Lets the library find the cuFFT that `pip install nvidia-cufft` puts beside this package."""

import os
from importlib.machinery import PathFinder
from pathlib import Path


def add_pip_folders() -> None:
    """Appends pip's cuFFT folders to SHOAL_CUFFT_PATH, which is read when a job first needs cuFFT."""
    nvidia = PathFinder.find_spec("nvidia")
    folders = [folder for folder in os.environ.get("SHOAL_CUFFT_PATH", "").split(os.pathsep) if folder]
    for root in (nvidia and nvidia.submodule_search_locations) or []:
        # The folder is cu13/lib for CUDA 13, and cufft/lib for CUDA 12.
        folders += [str(library.parent) for library in Path(root).glob("*/lib/libcufft.so.*")]
    if folders:
        os.environ["SHOAL_CUFFT_PATH"] = os.pathsep.join(dict.fromkeys(folders))
