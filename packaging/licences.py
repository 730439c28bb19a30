"""Prints the licences of the crates that are in the program for one target.

Usage: licences.py TARGET
"""

import json
import re
import subprocess
import sys
from pathlib import Path

LICENCE_FILE = re.compile(r"licen[sc]e|copying|copyright|notice|unlicense|^ofl|^ufl", re.IGNORECASE)


def cargo(*arguments: str) -> str:
    return subprocess.run(["cargo", *arguments, "--locked"], check=True, capture_output=True, encoding="utf-8").stdout


def texts_of(folder: Path) -> list[str]:
    """Fonts and C libraries keep their licences in folders of their own, so the whole crate is searched."""
    files = (file for file in sorted(folder.rglob("*")) if file.is_file() and file.suffix not in {".rs", ".toml", ".json"})
    named = (file for file in files if LICENCE_FILE.search(file.name) or (file.suffix == ".txt" and "fonts" in file.parts))
    return [file.read_text(encoding="utf-8", errors="replace").strip() for file in named]


def main(target: str) -> None:
    tree = cargo("tree", "--target", target, "--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p}")
    included = {tuple(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", target))["packages"]
    crates = [it for it in packages if it["source"] and (it["name"], f"v{it['version']}") in included]
    users: dict[str, list[str]] = {}
    lines = ["Moveday includes Rust's standard library (MIT OR Apache-2.0) and these crates.", ""]
    for crate in crates:
        name = f"{crate['name']} {crate['version']}"
        source = f"https://crates.io/crates/{crate['name']}/{crate['version']}"
        lines.append(f"{name}: {crate['license'] or 'see below'}; {source}; {', '.join(crate['authors'])}".rstrip("; "))
        for text in texts_of(Path(crate["manifest_path"]).parent):
            users.setdefault(text, []).append(name)
    for text, names in users.items():
        lines += ["", "=" * 80, ", ".join(dict.fromkeys(names)), "", text]
    sys.stdout.buffer.write("\n".join(lines).encode() + b"\n")


if __name__ == "__main__":
    main(sys.argv[1])
