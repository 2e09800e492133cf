"""The image and the Compose file."""

import click
import yaml

from siann.cli.serve import command as serve
from siann.hosts.listen import GRPC_PORTS
from siann.pipeline import STAGES
from tests.deploy.tools import BIN, ROOT, run

COMPOSE = ROOT / "deploy/compose.yaml"


def test_the_dockerfile_passes_hadolint():
    run(BIN / "hadolint", "--failure-threshold", "style", ROOT / "deploy/Dockerfile")


def test_the_compose_file_fits_its_schema():
    run(BIN / "check-jsonschema", "--builtin-schema", "vendor.compose-spec", COMPOSE)


def test_compose_runs_every_service_with_settings_that_it_has():
    services = yaml.safe_load(COMPOSE.read_text())["services"]
    assert set(services) == {*GRPC_PORTS, "kafka"}
    for name in GRPC_PORTS:
        command = serve.get_command(click.Context(serve), name)
        assert services[name]["command"][:2] == ["serve", name]
        command.make_context(name, services[name]["command"][2:])
        assert set(services[name]["environment"]) <= {each.envvar for each in command.params}
    for stage in STAGES:
        assert (
            services["gateway"]["environment"][f"SIANN_{stage.upper()}_ADDRESS"]
            == f"{stage}:{GRPC_PORTS[stage]}"
        )
