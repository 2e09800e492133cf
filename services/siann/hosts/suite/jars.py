"""Apache Kafka's jars: fetched once through Maven, checked against kafka.sha256, and cached."""

import fcntl
import hashlib
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from siann.errors import SetupError

KAFKA_VERSION = "4.4.0"
JAVA_VERSION = 17

_CHECKSUMS = Path(__file__).with_name("kafka.sha256")
_ELSE = "or use --kafka HOST:PORT or --no-kafka"
_GOAL = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"
_POM = f"""<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>siann</groupId><artifactId>broker</artifactId><version>1</version><packaging>pom</packaging>
  <dependencies><dependency>
    <groupId>org.apache.kafka</groupId><artifactId>kafka_2.13</artifactId><version>{KAFKA_VERSION}</version>
  </dependency><dependency>
    <groupId>org.apache.logging.log4j</groupId><artifactId>log4j-slf4j-impl</artifactId><version>2.25.5</version>
  </dependency></dependencies>
</project>
"""


def find_java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    banner = subprocess.run([java, "-version"], capture_output=True, text=True).stderr if java else ""
    version = re.search(r'version "(\d+)', banner)
    if not (java and version and int(version[1]) >= JAVA_VERSION):
        raise SetupError(
            f"Kafka needs Java {JAVA_VERSION} or later, which was not found. Install it, {_ELSE}."
        )
    return java


def cache_folder() -> Path:
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "siann")


def kafka_jars(cache: Path | None = None, *, progress: Callable[[str], None] = lambda _: None) -> list[Path]:
    """The class path of the broker. A cached copy that fails its checksums is fetched again."""
    checksums = {name: digest for digest, name in map(str.split, _CHECKSUMS.read_text().splitlines())}
    folder = (cache or cache_folder()).absolute() / f"kafka-{KAFKA_VERSION}"
    if _mismatch(folder, checksums):
        folder.parent.mkdir(parents=True, exist_ok=True)
        with (folder.parent / "kafka.lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            if _mismatch(folder, checksums):
                progress(f"Fetching Apache Kafka {KAFKA_VERSION} (43 MB) into {folder}")
                _fetch(folder, checksums)
    return [folder / name for name in checksums]


def _fetch(folder: Path, checksums: dict[str, str]) -> None:
    maven = shutil.which("mvn")
    if not maven:
        raise SetupError(f"Fetching Kafka needs Maven (mvn), which was not found. Install it, {_ELSE}.")
    with tempfile.TemporaryDirectory(dir=folder.parent) as work:
        Path(work, "pom.xml").write_text(_POM)
        command = [maven, "-B", "-q", "-C", _GOAL, "-DoutputDirectory=jars", "-DincludeScope=runtime"]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, errors="replace")
        if done.returncode:
            cause = re.search(r"\[ERROR\] (.{1,300})", done.stdout)
            raise SetupError(
                f"Maven could not fetch Kafka ({cause[1] if cause else done.stderr.strip()[:300]}). "
                f"Check the network and Maven's settings, {_ELSE}."
            )
        if name := _mismatch(Path(work, "jars"), checksums):
            raise SetupError(f"{name} from Maven fails its checksum. Remove it from ~/.m2 and try again.")
        shutil.rmtree(folder, ignore_errors=True)
        Path(work, "jars").rename(folder)


def _mismatch(folder: Path, checksums: dict[str, str]) -> str | None:
    """The first jar that is missing or different."""
    for name, digest in checksums.items():
        jar = folder / name
        if not jar.is_file() or hashlib.sha256(jar.read_bytes()).hexdigest() != digest:
            return name
    return None
