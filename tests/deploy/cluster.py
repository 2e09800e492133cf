"""Runs the chart's pods as processes on loopback, in place of a cluster.

Each pod has an address of its own in 127.0.0.0/8, so it keeps the chart's ports. A name server on loopback
answers for the headless Services. Only three things in a container change: the address it binds, the name
server it asks, and the folders behind its mounts.
"""

import os
import random
import shutil
import socket
import socketserver
import struct
import subprocess
import threading
from collections import defaultdict
from pathlib import Path

import grpc
from grpc_health.v1.health_pb2 import HealthCheckRequest, HealthCheckResponse
from grpc_health.v1.health_pb2_grpc import HealthStub

from siann.hosts.rpc.channels import open_blocking_channel
from siann.hosts.suite.tether import tethered
from tests.system.waiting import wait_for

_A_RECORD = 1


class NameServer(socketserver.UDPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), None)
        self.addresses = defaultdict(list)
        threading.Thread(target=self.serve_forever, daemon=True).start()

    def finish_request(self, request, client_address):
        query, channel = request
        end = query.index(0, 12) + 5
        name = query[13 : 13 + query[12]].decode().lower()  # The first label; any search domain follows it.
        wanted = (
            self.addresses[name][:] if struct.unpack("!H", query[end - 4 : end - 2]) == (_A_RECORD,) else []
        )
        header = query[:2] + struct.pack("!5H", 0x8580, 1, len(wanted), 0, 0)
        answers = [struct.pack("!3HIH", 0xC00C, _A_RECORD, 1, 0, 4) + socket.inet_aton(ip) for ip in wanted]
        channel.sendto(header + query[12:end] + b"".join(answers), client_address)

    def target(self, text):
        return text.replace("dns:///", f"dns://127.0.0.1:{self.server_address[1]}/")


class Cluster:
    def __init__(self, resources, *, folder, bin_folder, secrets):
        """`secrets` holds each Secret's keys and their text."""
        self.resources, self.folder, self.bin_folder, self.secrets = resources, folder, bin_folder, secrets
        self.names, self.pods = NameServer(), []
        self.network = f"127.{random.SystemRandom().randrange(1, 255)}.0"

    def start(self, template):
        self.pods.append(Pod(self, template, f"{self.network}.{len(self.pods) + 1}"))
        return self.pods[-1]

    def admit(self, pod):
        """Wait for the probes, and then list the pod in its Services."""
        for probe in ("startupProbe", "readinessProbe", "livenessProbe"):
            wait_for(lambda probe=probe: pod.passes(probe), ignoring=grpc.RpcError)
        for name in self._services_of(pod):
            self.names.addresses[name].append(pod.ip)

    def retire(self, pod):
        for name in self._services_of(pod):
            self.names.addresses[name].remove(pod.ip)
        pod.process.terminate()
        return pod.process.wait(pod.template["spec"]["terminationGracePeriodSeconds"])

    def close(self):
        for pod in self.pods:
            pod.process.kill()
            pod.process.wait()
        self.names.shutdown()
        self.names.server_close()

    def _services_of(self, pod):
        labels = pod.template["metadata"]["labels"].items()
        services = [
            (name, each["spec"]) for (kind, name), each in self.resources.items() if kind == "Service"
        ]
        return [
            name
            for name, spec in services
            if spec.get("clusterIP") == "None" and spec["selector"].items() <= labels
        ]


class Pod:
    def __init__(self, cluster, template, ip):
        self.cluster, self.template, self.ip = cluster, template, ip
        (self.container,) = template["spec"]["containers"]
        self.root = cluster.folder / ip
        (self.root / "root").mkdir(parents=True)
        self.mounts = {
            each["mountPath"]: self._volume(each["name"]) for each in self.container["volumeMounts"]
        }
        environment = {each["name"]: self._value(each) for each in self.container["env"]}
        if "SIANN_HOST" in environment:
            assert environment["SIANN_HOST"] == "0.0.0.0"
            environment["SIANN_HOST"] = ip
        environment |= {
            "PATH": f"{cluster.bin_folder}{os.pathsep}{os.defpath}",
            "HOME": str(self.mounts["/tmp"]),
        }
        program, *arguments = [*self.container["command"], *map(self._local, self.container["args"])]
        command = [shutil.which(program, path=cluster.bin_folder), *arguments]
        self.log = self.root / "log"
        with self.log.open("wb") as log:
            self.process = subprocess.Popen(
                tethered(command), env=environment, cwd=self.root / "root", stdout=log, stderr=log
            )

    def passes(self, probe):
        assert self.process.poll() is None, self.log.read_text()
        check = self.container[probe]["grpc"]
        with open_blocking_channel(f"{self.ip}:{check['port']}") as channel:
            reply = HealthStub(channel).Check(HealthCheckRequest(service=check["service"]), timeout=5)
        return reply.status == HealthCheckResponse.SERVING

    def _volume(self, name):
        source = next((each for each in self.template["spec"]["volumes"] if each["name"] == name), {})
        claim = source.get("persistentVolumeClaim", {}).get("claimName")
        assert not claim or ("PersistentVolumeClaim", claim) in self.cluster.resources
        folder = Path(self.cluster.folder, claim) if claim else self.root / name
        folder.mkdir(exist_ok=True)
        for key, text in (
            self.cluster.secrets[source["secret"]["secretName"]].items() if "secret" in source else ()
        ):
            (folder / key).write_text(text)
        return folder

    def _value(self, variable):
        if reference := variable.get("valueFrom", {}).get("secretKeyRef"):
            return self.cluster.secrets[reference["name"]][reference["key"]]
        return self._local(variable["value"])

    def _local(self, text):
        for path, folder in self.mounts.items():
            if f"{text}/".startswith(f"{path}/"):
                return f"{folder}{text.removeprefix(path)}"
        assert not text.startswith("/"), f"{text} is on no volume, and the root is read-only."
        return self.cluster.names.target(text)
