"""Has IfcOpenShell validate Moveday's IFC exports, and measure the spaces in them.

Usage: ifc_validation.py MOVEDAY [MODEL.ifc]...
The sample is always checked. Each model is imported, and its export is checked too.
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.shape
import ifcopenshell.validate


def problems_of(moveday: str, project: Path) -> list[str]:
    exported = project.with_suffix(".ifc")
    subprocess.run([moveday, "export", project, "ifc", "-o", exported], check=True)
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(str(exported), log, express_rules=True)
    problems = [f"{entry.get('instance')}: {entry['message']}" for entry in log.statements]

    table = subprocess.run([moveday, "table", project, "spaces", "--format", "json"], check=True, capture_output=True)
    areas = {row["global_id"]: row["area_m2"] for row in json.loads(table.stdout)}
    model = ifcopenshell.open(str(exported))
    spaces = model.by_type("IfcSpace")
    if not areas or {space.GlobalId for space in spaces} != set(areas):
        problems.append("The spaces are not those of the project.")
    worst = 0.0
    for space in (space for space in spaces if areas.get(space.GlobalId)):
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), space)
        difference = abs(ifcopenshell.util.shape.get_footprint_area(shape.geometry) - areas[space.GlobalId])
        worst = max(worst, difference)
        if difference > 0.01:
            problems.append(f"The area of {space.Name} is {difference:.3f} m² off.")
    print(f"{project.stem}: {len(spaces)} spaces, the worst {worst:.4f} m² off; {len(problems)} problems")
    return problems


def main(moveday: str, models: list[str]) -> int:
    with tempfile.TemporaryDirectory() as folder:
        projects = [Path(folder, f"{Path(name).stem}.ron") for name in ["sample", *models]]
        subprocess.run([moveday, "new", projects[0], "--sample"], check=True)
        for project, model in zip(projects[1:], models):
            subprocess.run([moveday, "import", project, model, "--workstations"], check=True, capture_output=True)
        problems = [problem for project in projects for problem in problems_of(moveday, project)]
    for problem in problems[:20]:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
