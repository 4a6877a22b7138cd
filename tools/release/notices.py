"""Prints the licence notices of the crates that are compiled into the release files."""

import json
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
# Each workspace, and the arguments that choose what is released of it.
RELEASED = {
    ROOT: ["--package=precis-ffi", "--package=precis-cli", "--package=precis-python"],
    ROOT / "bindings/js/wasm": ["--target=wasm32-unknown-unknown"],
}


def cargo(workspace: Path, *arguments: str) -> str:
    return subprocess.check_output(["cargo", *arguments, "--quiet", "--locked"], cwd=workspace, text=True)


def main() -> None:
    crates_of: defaultdict[str, set[str]] = defaultdict(set)
    for workspace, choice in RELEASED.items():
        tree = cargo(workspace, "tree", "--edges=normal,no-proc-macro", "--prefix=none", *choice)
        used = {" ".join(line.split()[:2]) for line in tree.splitlines()}
        for crate in json.loads(cargo(workspace, "metadata", "--format-version=1"))["packages"]:
            name = f"{crate['name']} v{crate['version']}"
            if name in used and crate["source"]:
                files = Path(crate["manifest_path"]).parent.glob("[Ll][Ii][Cc][Ee][Nn]*")
                texts = [file.read_text("utf-8").strip() for file in files if file.is_file()]
                for text in texts or [f"Under the licence {crate['license']}."]:
                    crates_of[text].add(name)
    sys.stdout.write("These crates, and Rust's standard library (MIT OR Apache-2.0), are compiled into precis.\n")
    for names, text in sorted((sorted(names), text) for text, names in crates_of.items()):
        sys.stdout.write(f"\n==== {', '.join(names)}\n\n{text}\n")


if __name__ == "__main__":
    main()
