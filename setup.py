"""Has CMake build the extension, with the library inside it."""

import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent
# CMAKE_ARGS in the environment comes after these.
CMAKE_FLAGS = [
    "-DCMAKE_BUILD_TYPE=Release",
    # A second OpenMP runtime can clash with another package's, and libgomp hangs after a fork.
    "-DVQSORT_THREADS=pthreads",
    # So that a wheel needs only the C library.
    "-DVQSORT_WITH_HWLOC=OFF",
    "-DVQSORT_WITH_MPI=OFF",
    "-DVQSORT_BUILD_COMMAND=OFF",
]


class BuildWithCMake(build_ext):
    def build_extension(self, ext: Extension) -> None:
        if not shutil.which("cmake"):
            raise SystemExit("Building vqsort needs CMake 3.22 or later, and GCC or Clang")
        folder = Path(self.build_temp).resolve()
        # Or the flags of an earlier build would outlive it.
        (folder / "CMakeCache.txt").unlink(missing_ok=True)
        flags = [f"-DVQSORT_PYTHON_INCLUDE={sysconfig.get_path('include')}", *CMAKE_FLAGS]
        flags += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
        subprocess.check_call(["cmake", "-S", ROOT, "-B", folder, *flags])
        subprocess.check_call(["cmake", "--build", folder, "-j", jobs, "-t", "vqsort_python"])
        target = Path(self.get_ext_fullpath(ext.name))
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(folder / "_core.so", target)


setup(
    version=re.findall(r'VQSORT_VERSION "(.+)"', (ROOT / "include/vqsort.h").read_text())[0],
    ext_modules=[Extension("vqsort._core", [])],
    cmdclass={"build_ext": BuildWithCMake},
)
