"""A certificate authority for tests."""

import datetime
import ipaddress

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from siann.hosts.tls import Tls


def make_tls(folder, name="siann"):
    """A new authority, and a certificate from it for localhost, good for a server and for a client."""
    folder.mkdir(parents=True, exist_ok=True)
    signer, key = (ec.generate_private_key(ec.SECP256R1()) for _ in range(2))
    hosts = [x509.DNSName("localhost"), x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]
    usage = x509.KeyUsage(*[False] * 5, True, True, False, False)
    authority = _certificate(f"{name} authority", signer, name, signer, x509.BasicConstraints(True, 0), usage)
    leaf = _certificate(name, key, name, signer, x509.SubjectAlternativeName(hosts))
    tls = Tls(cert=folder / f"{name}.crt", key=folder / f"{name}.key", ca=folder / f"{name}-ca.crt")
    pem = serialization.Encoding.PEM
    tls.ca.write_bytes(authority.public_bytes(pem))
    tls.cert.write_bytes(leaf.public_bytes(pem))
    tls.key.write_bytes(
        key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    return tls


def _certificate(subject, key, issuer, signer, *extensions):
    now = datetime.datetime.now(datetime.UTC)
    builder = x509.CertificateBuilder(
        issuer_name=x509.Name.from_rfc4514_string(f"CN={issuer} authority"),
        subject_name=x509.Name.from_rfc4514_string(f"CN={subject}"),
        public_key=key.public_key(),
        serial_number=x509.random_serial_number(),
        not_valid_before=now - datetime.timedelta(days=1),
        not_valid_after=now + datetime.timedelta(days=1),
    )
    for extension in (
        *extensions,
        x509.SubjectKeyIdentifier.from_public_key(key.public_key()),
        x509.AuthorityKeyIdentifier.from_issuer_public_key(signer.public_key()),
    ):
        builder = builder.add_extension(extension, critical=isinstance(extension, x509.BasicConstraints))
    return builder.sign(signer, hashes.SHA256())
