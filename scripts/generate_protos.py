"""Write services/siann/v1 from protos/, or with --check fail if it is out of date."""

import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TARGET = ROOT / "services/siann/v1"


def generate() -> dict[str, bytes]:
    protos = sorted((ROOT / "protos").rglob("*.proto"))
    services = [proto for proto in protos if "\nservice " in proto.read_text(encoding="utf-8")]
    tools = Path(sys.executable).parent
    protoc = [sys.executable, "-m", "grpc_tools.protoc", f"-I{ROOT / 'protos'}"]
    with tempfile.TemporaryDirectory() as out:
        messages = [f"--plugin={tools / 'protoc-gen-mypy'}", f"--python_out={out}", f"--mypy_out=quiet:{out}"]
        subprocess.run([*protoc, *messages, *map(str, protos)], check=True)
        if services:
            plugin = f"--plugin={tools / 'protoc-gen-mypy_grpc'}"
            stubs = [plugin, f"--grpc_python_out={out}", f"--mypy_grpc_out=quiet:{out}"]
            subprocess.run([*protoc, *stubs, *map(str, services)], check=True)
        return {path.name: path.read_bytes() for path in Path(out, "siann/v1").iterdir()}


def main() -> None:
    fresh = generate()
    current = {path.name: path.read_bytes() for path in TARGET.glob("*_pb2*")}
    stale = sorted(name for name in fresh | current if fresh.get(name) != current.get(name))
    if "--check" in sys.argv:
        sys.exit(f"Out of date: {', '.join(stale)}. Run `make protos`." if stale else 0)
    for name in stale:
        if name in fresh:
            (TARGET / name).write_bytes(fresh[name])
        else:
            (TARGET / name).unlink()


if __name__ == "__main__":
    main()
