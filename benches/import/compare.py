"""Times `moveday import` beside IfcOpenShell and web-ifc meshing the same elements, each as a whole process.

Usage: compare.py MOVEDAY MODEL...
Needs `pip install ifcopenshell`, and `npm install web-ifc` in a folder on NODE_PATH. Exits with 1 if Moveday is
not five times as fast as the first and as fast as the second.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element

RUNS = 5
HERE = Path(__file__).parent


def seconds(command: list[str | Path], made: Path | None = None) -> float:
    times = []
    for _ in range(RUNS):
        if made:
            made.unlink(missing_ok=True)
        started = time.perf_counter()
        subprocess.run(command, check=True, capture_output=True)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def imported_entities(model: Path, project: Path) -> list[int]:
    """The products whose GlobalId is in the project, with the parts that make up an element."""
    saved, file = project.read_text(encoding="utf-8"), ifcopenshell.open(str(model))
    products = {each for each in file.by_type("IfcProduct") if f'(id: "{each.GlobalId}"' in saved}
    for whole in [each for each in products if each.is_a("IfcElement")]:
        products.update(ifcopenshell.util.element.get_parts(whole))
    return sorted(each.id() for each in products if each.Representation)


def compare(moveday: str, model: Path, folder: Path) -> bool:
    if zipfile.is_zipfile(model):
        with zipfile.ZipFile(model) as archive:
            model = Path(archive.extract(archive.namelist()[0], folder))
    project, wanted = folder / "p.ron", folder / "wanted.json"
    own = seconds([moveday, "import", project, model], project)
    entities = imported_entities(model, project)
    wanted.write_text(json.dumps(entities))
    shell = seconds([sys.executable, HERE / "mesh_ifcopenshell.py", model, wanted])
    web = seconds(["node", HERE / "mesh_web_ifc.js", model, wanted])
    is_met = shell >= own * 5 and web >= own
    print(
        f"{model.stem}, {len(entities)} products: Moveday {own:.2f} s, IfcOpenShell {shell:.2f} s (×{shell / own:.1f}),"
        f" web-ifc {web:.2f} s (×{web / own:.1f}){'' if is_met else ' MISSED'}"
    )
    return is_met


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        results = [compare(sys.argv[1], Path(model), Path(scratch)) for model in sys.argv[2:]]
    sys.exit(0 if all(results) else 1)
