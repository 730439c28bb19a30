# What the scripts for each system share. They run from the top of the checkout.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
built=${CARGO_TARGET_DIR:-target}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir -p dist
dist=$PWD/dist

# Fills the folder $1 with the manual, and with the licences of all that is in the program for the target $2.
add_papers() {
    mkdir -p "$1/screenshots"
    cp -r README.md LICENSE-APACHE LICENSE-MIT docs "$1"
    cp screenshots/*.png "$1/screenshots"
    python3 packaging/licences.py "$2" >"$1/THIRD-PARTY-LICENCES.txt"
}
