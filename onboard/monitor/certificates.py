"""Self-signed certificates for the API and for OPC UA, and the API's TLS."""

import socket
import ssl
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from ipaddress import ip_address
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.x509.oid import ExtendedKeyUsageOID, NameOID

from onboard.errors import InputError
from onboard.logbook.folder import DataFolder, write_durably

# Long, since a link that dies on the day that a certificate expires helps nobody at sea.
_VALID = timedelta(days=20 * 365)


def write_self_signed(certificate: Path, key: Path, hosts: Sequence[str], uri: str | None = None) -> None:
    """The certificate is DER if its name ends so, else PEM. An OPC UA application needs its `uri`."""
    private = rsa.generate_private_key(65537, 2048)
    name = x509.Name([x509.NameAttribute(NameOID.COMMON_NAME, "Onboard")])
    names = [*([x509.UniformResourceIdentifier(uri)] if uri else []), *map(_host_name, hosts)]
    uses = [ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH]
    now = datetime.now(UTC)
    signed = (
        x509.CertificateBuilder(name, name, private.public_key(), x509.random_serial_number())
        .not_valid_before(now - timedelta(days=1))
        .not_valid_after(now + _VALID)
        .add_extension(x509.SubjectAlternativeName(names), critical=False)
        .add_extension(x509.BasicConstraints(ca=False, path_length=None), critical=True)
        .add_extension(x509.KeyUsage(True, True, True, True, False, True, False, False, False), critical=True)
        .add_extension(x509.ExtendedKeyUsage(uses), critical=False)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(private.public_key()), critical=False)
        .add_extension(
            x509.AuthorityKeyIdentifier.from_issuer_public_key(private.public_key()), critical=False
        )
        .sign(private, hashes.SHA256())
    )
    pem, der = serialization.Encoding.PEM, serialization.Encoding.DER
    secret = private.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    try:
        write_durably(key, secret, private=True)
        write_durably(certificate, signed.public_bytes(der if certificate.suffix == ".der" else pem))
    except OSError as error:
        raise InputError(f"{error.filename or certificate}: cannot be written: {error.strerror}") from error


def client_identity(folder: DataFolder) -> tuple[Path, Path]:
    """The certificate and the key that OPC UA servers know this monitor by, made on first use."""
    from onboard.drivers.opcua import CLIENT_URI

    certificate, key = folder.path / "opcua-client.der", folder.secrets / "opcua-client.pem"
    if not (certificate.exists() and key.exists()):
        write_self_signed(certificate, key, [socket.gethostname()], CLIENT_URI)
    return certificate, key


def tls_context(certificate: Path, key: Path) -> ssl.SSLContext:
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    try:
        context.load_cert_chain(certificate, key, password="")  # never stop to ask for one
    except OSError as error:
        unfit = isinstance(error, ssl.SSLError)
        cause = "they are not a PEM certificate and its unencrypted key" if unfit else error.strerror
        raise InputError(f"{certificate} and {key}: {cause}") from None
    return context


def _host_name(host: str) -> x509.GeneralName:
    try:
        return x509.IPAddress(ip_address(host))
    except ValueError:
        try:
            return x509.DNSName(host.encode("idna").decode())
        except ValueError:
            raise InputError(f"{host!r} is neither a host's name nor its address") from None
