"""Meshes the entities of a model whose numbers a JSON file lists, with the fastest kernel on two threads."""

import json
import sys
from pathlib import Path

import ifcopenshell
import ifcopenshell.geom

model = ifcopenshell.open(sys.argv[1])
products = [model.by_id(number) for number in json.loads(Path(sys.argv[2]).read_text())]
kernel = "hybrid-cgal-simple-opencascade"
shapes = ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), model, 2, include=products, geometry_library=kernel)
sys.exit(0 if sum(1 for _ in shapes) else "Nothing was meshed.")
