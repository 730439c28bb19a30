// Meshes the entities of a model whose numbers a JSON file lists.
const { readFileSync } = require("fs");
const { IfcAPI } = require("web-ifc");

const api = new IfcAPI();
api.Init().then(() => {
  const model = api.OpenModel(readFileSync(process.argv[2]));
  let meshes = 0;
  api.StreamMeshes(model, JSON.parse(readFileSync(process.argv[3], "utf8")), () => meshes++);
  process.exit(meshes > 0 ? 0 : 1);
});
