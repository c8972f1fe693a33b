# PyInstaller's recipe. build.py runs it inside .venv-build, where Quayplan is installed.
import os
import sys
from pathlib import Path

from packaging.version import Version
from PyInstaller.building.api import COLLECT, EXE, PYZ
from PyInstaller.building.build_main import Analysis
from PyInstaller.config import CONF
from PyInstaller.utils.hooks import collect_data_files, collect_submodules

HERE = Path(CONF["specpath"])
sys.path.insert(0, str(HERE))

from library_search import narrow_library_search, require_trusted  # noqa: E402
from notices import write_notices  # noqa: E402
from quayplan import resources  # noqa: E402
from quayplan.core import __version__  # noqa: E402
from unused import UNUSED_MODULES, remove_unused_qt_files  # noqa: E402


def windows_version(file_name: str) -> object:
    from PyInstaller.utils.win32 import versioninfo as info

    numbers = (*Version(__version__).release, 0, 0, 0)[:4]
    texts = {
        "ProductName": "Quayplan",
        "FileDescription": "Quayplan",
        "ProductVersion": __version__,
        "FileVersion": __version__,
        "OriginalFilename": file_name,
    }
    table = info.StringTable("040904B0", [info.StringStruct(*item) for item in texts.items()])
    return info.VSVersionInfo(
        ffi=info.FixedFileInfo(filevers=numbers, prodvers=numbers),
        kids=[info.StringFileInfo([table]), info.VarFileInfo([info.VarStruct("Translation", [0x409, 1200])])],
    )


def executable(name: str, console: bool) -> EXE:
    details = {}
    if os.name == "nt":
        details["icon"] = str(resources.FOLDER / "icons" / "quayplan.ico")
        details["version"] = windows_version(f"{name}.exe")
    return EXE(
        modules, analysis.scripts, exclude_binaries=True, name=name, console=console, upx=False, **details
    )


remove_unused_qt_files()
narrow_library_search()
analysis = Analysis(
    [str(HERE / "entry.py")],
    datas=[*collect_data_files("quayplan.resources"), *collect_data_files("chardet")],
    # Subcommands and solvers are imported by name, when they are used. chardet's imports are compiled.
    hiddenimports=[
        name
        for package in ("quayplan.core", "quayplan.gui", "quayplan.cli", "chardet")
        for name in collect_submodules(package)
    ],
    excludes=UNUSED_MODULES,
)
libraries = [Path(source) for _name, source, _kind in analysis.binaries]
require_trusted(libraries)
modules = PYZ(analysis.pure)
# Windows makes a program either open a console or be unable to print, so it gets one of each.
consoles = {"quayplan": False, "quayplan-cli": True} if os.name == "nt" else {"quayplan": True}
programs = [executable(name, console) for name, console in consoles.items()]
bundle = COLLECT(*programs, analysis.binaries, analysis.datas, name="quayplan", upx=False)
write_notices(Path(bundle.name), libraries)
