"""The chart under real Helm: lint, strict schemas, and what each value does."""

import json
import re
from functools import cache
from importlib import import_module
from pathlib import Path

import click
import jsonschema
import kubernetes_validate
import pytest

from siann.cli.serve import command as serve
from siann.hosts.kafka.topics import INPUTS
from siann.hosts.listen import GRPC_PORTS
from siann.pipeline import STAGES
from tests.deploy.tools import ROOT, helm, pods_of, render, run, strimzi_schema

VALUES = Path(__file__).with_name("values")
ALERTS, DASHBOARD = ROOT / "deploy/prometheus/alerts.yaml", ROOT / "deploy/grafana/siann.json"
SETS = {
    "default": (),
    "kafka": ("--set", "kafka.servers=kafka:9092,networkPolicy.enabled=false,defaults.autoscaling.mode=cpu"),
    "strimzi": ("-f", VALUES / "strimzi.yaml"),
    "secure": (
        *("-f", VALUES / "secure.yaml"),
        *("--set-file", f"monitoring.alerts={ALERTS},monitoring.dashboard={DASHBOARD}"),
    ),
}
MODELS = {"keda.sh/v1alpha1": "keda.v1alpha1", "monitoring.coreos.com/v1": "prometheus_operator.v1"}


@cache
def rendered(name):
    return render(*SETS[name])


def variables(pod):
    (container,) = pod["spec"]["containers"]
    named = {each["name"]: each.get("value", each.get("valueFrom")) for each in container["env"]}
    assert len(named) == len(container["env"])
    return named


def closed(schema):
    """A cluster would silently drop a field that the schema does not name."""
    if isinstance(schema, dict) and schema.get("type") == "object" and "properties" in schema:
        properties = {name: closed(each) for name, each in schema["properties"].items()}
        return {"additionalProperties": False, **schema, "properties": properties}
    return schema | {"items": closed(schema["items"])} if "items" in schema else schema


def validate(resource):
    version = resource["apiVersion"]
    if version in MODELS:
        model = getattr(import_module(f"cloudcoil.models.{MODELS[version]}"), resource["kind"])
        kept = model.model_validate(resource).model_dump(mode="json", by_alias=True, exclude_unset=True)
        assert kept["spec"] == resource["spec"]
    elif version == "kafka.strimzi.io/v1":
        jsonschema.validate(resource, closed(strimzi_schema(resource["kind"])))
    else:
        kubernetes_validate.validate(resource, "1.35", strict=True)


@pytest.mark.parametrize("name", SETS)
def test_lint_and_schemas(name):
    run(helm(), "lint", "--strict", ROOT / "helm/siann", *SETS[name])
    for resource in rendered(name).values():
        validate(resource)


@pytest.mark.parametrize("kind", ["Deployment", "ScaledObject", "Kafka"])
def test_the_validation_notices_an_unknown_field(kind):
    resource = next(each for (its, _), each in rendered("strimzi").items() if its == kind)
    with pytest.raises(Exception, match="surplus"):
        validate(resource | {"spec": resource["spec"] | {"surplus": 1}})


@pytest.mark.parametrize("name", SETS)
def test_every_variable_is_a_setting_of_its_service(name):
    for pod in pods_of(rendered(name)).values():
        (container,) = pod["spec"]["containers"]
        service = container["args"][1]
        known = {each.envvar for each in serve.get_command(click.Context(serve), service).params}
        assert {each for each in variables(pod) if each.startswith("SIANN_")} <= known | {"SIANN_VOICES"}
        assert variables(pod)["SIANN_GRPC_PORT"] == str(GRPC_PORTS[service])


@pytest.mark.parametrize("name", SETS)
def test_every_pod_is_locked_down_and_has_time_to_drain(name):
    for pod in pods_of(rendered(name)).values():
        spec, given = pod["spec"], variables(pod)
        (container,) = spec["containers"]
        assert spec["securityContext"]["runAsNonRoot"]
        assert container["securityContext"]["readOnlyRootFilesystem"]
        assert container["resources"]["limits"]["memory"]
        assert container["image"].endswith(":0.1.0")
        drain = int(given["SIANN_DRAIN_DELAY"]) + int(given["SIANN_DRAIN_TIMEOUT"])
        assert spec["terminationGracePeriodSeconds"] > drain


def test_the_gateway_dials_a_headless_service_for_each_stage():
    resources = rendered("default")
    pods = pods_of(resources)
    assert set(pods) == {*STAGES, "gateway"}
    for stage in STAGES:
        name, port = re.fullmatch(
            r"dns:///(.+):(\d+)", variables(pods["gateway"])[f"SIANN_{stage.upper()}_ADDRESS"]
        ).groups()
        spec = resources["Service", name]["spec"]
        assert (spec["clusterIP"], spec["ports"][0]["port"]) == ("None", int(port))
        assert [
            n for n, pod in pods.items() if spec["selector"].items() <= pod["metadata"]["labels"].items()
        ] == [stage]


def test_each_scorer_scales_alone_up_to_its_partitions():
    resources = rendered("secure")
    assert resources["HorizontalPodAutoscaler", "news-siann-wu"]["spec"]["maxReplicas"] == 6
    assert resources["ScaledObject", "news-siann-wldb"]["spec"]["maxReplicaCount"] == 6
    assert resources["HorizontalPodAutoscaler", "news-siann-synthesizer"]["spec"]["maxReplicas"] == 50
    assert "replicas" not in resources["Deployment", "news-siann-wu"]["spec"]
    assert resources["Deployment", "news-siann-collocation"]["spec"]["replicas"] == 2


def test_keda_watches_the_topic_and_group_that_each_stage_consumes():
    for stage in STAGES:
        trigger = rendered("strimzi")["ScaledObject", f"news-siann-{stage}"]["spec"]["triggers"][0][
            "metadata"
        ]
        assert (trigger["topic"], trigger["consumerGroup"]) == (f"siann.{INPUTS[stage]}", f"siann.{stage}")
        assert trigger["bootstrapServers"] == "news-siann-kafka-bootstrap.speech.svc:9092"


def test_secrets_are_references_and_only_the_front_holds_tokens():
    resources = rendered("secure")
    pods = pods_of(resources)
    assert not [kind for kind, _ in resources if kind in ("Secret", "PersistentVolumeClaim")]
    assert variables(pods["gateway"])["SIANN_TOKEN"] == {
        "secretKeyRef": {"name": "read-token", "key": "token"}
    }
    assert "SIANN_TOKEN" not in variables(pods["wu"])
    assert [variables(pods[name])["SIANN_TLS_MUTUAL"] for name in ("gateway", "wu")] == ["false", "true"]


def test_a_service_replaces_the_defaults():
    pods = pods_of(rendered("secure"))
    assert [variables(pods[name])["SIANN_DRAIN_DELAY"] for name in ("wu", "wldb")] == ["35", "0"]
    assert [variables(pods[name])["SIANN_LOG_LEVEL"] for name in ("wu", "synthesizer")] == ["info", "debug"]


def test_the_dashboard_arrives_whole():
    data = rendered("secure")["ConfigMap", "news-siann-dashboard"]["data"]["siann.json"]
    assert json.loads(data) == json.loads(DASHBOARD.read_text())


def test_the_longest_release_name_fits():
    resources = render(*SETS["secure"], release="r" * 53)
    assert max(len(name) for _, name in resources) <= 63
    assert max(len(name) for kind, name in resources if kind == "StatefulSet") <= 52


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ("services.wu.replica=3", "replica"),
        ("kafka.servers=kafka", "servers"),
        ("services.wu.autoscaling.mode=lag", "without Kafka"),
        ("strimzi.enabled=true,kafka.servers=kafka:9092", "Leave out"),
        ("kafka.servers=kafka:9092,kafka.partitions=1,services.wu.autoscaling.mode=cpu", "more replicas"),
        ("services.studio.enabled=true", "needs Kafka"),
        ("services.arbiter.enabled=false", "cannot be turned off"),
        ("ingress.enabled=true", "ingress.host"),
        ("tls.mutual=true", "tls.secret"),
    ],
)
def test_bad_values_are_refused(values, cause):
    with pytest.raises(AssertionError, match=f"Error:[\\s\\S]*{cause}"):
        render("--set", values)
