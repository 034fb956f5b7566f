"""The line to a center: TLS, the token, and its failures in plain words."""

import gzip
import ipaddress
import re
import ssl
from dataclasses import dataclass
from pathlib import Path
from typing import Self, TypeVar

import httpx
from pydantic import BaseModel, TypeAdapter, ValidationError

from workstation.errors import OfflineError, WorkstationError
from workstation.sync import protocol

T = TypeVar("T")
_TIMEOUT = httpx.Timeout(120, connect=5)
_COMPRESS_FROM = 2000  # bytes


class RewoundError(WorkstationError):
    """The center's log does not reach this station's cursor: it was restored from a backup."""


class TooLargeError(WorkstationError):
    pass


@dataclass(frozen=True, slots=True)
class Address:
    url: str
    certificate: str = ""  # PEM to trust instead of the public authorities
    allow_http: bool = False


def address_of(url: str, trust: Path | None, allow_http: bool) -> Address:
    """The certificate is copied in, so that the file need not stay where it is."""
    try:
        text = trust.read_bytes().replace(b"\0", b"").decode("ascii", "ignore") if trust else ""
    except OSError as error:
        raise WorkstationError(f"Cannot read {trust}: {error.strerror}.") from error
    # Only certificates: someone may pick a file that holds the private key too.
    found = re.findall(r"-----BEGIN CERTIFICATE-----.+?-----END CERTIFICATE-----", text, re.DOTALL)
    if trust and not found:
        raise WorkstationError(f"{trust} holds no certificate in PEM form.")
    return Address(url.strip(), "\n".join(found), allow_http)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def _checked_url(address: Address) -> httpx.URL:
    try:
        url = httpx.URL(address.url.strip())
    except httpx.InvalidURL:
        url = httpx.URL()
    if url.scheme not in ("http", "https") or not url.host or url.userinfo:
        raise WorkstationError(
            f"“{address.url}” is not a center's address. It looks like https://center.example.org"
        )
    if url.scheme == "http" and not (is_loopback(url.host) or address.allow_http):
        raise WorkstationError(
            "Plain http would show the token to anyone on the network. Use https, or allow plain "
            "http for this center (--allow-http)."
        )
    return url


def _trust(address: Address) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cadata=address.certificate or None)
    except (ssl.SSLError, TypeError, ValueError) as error:
        raise WorkstationError("The file to trust holds no certificate in PEM form.") from error


def _verify_message(error: Exception) -> str:
    return re.sub(r".*verify failed: |\.? \(_ssl.c.*", "", str(error))


class Link:
    def __init__(
        self, address: Address, token: str, transport: httpx.BaseTransport | None = None
    ) -> None:
        url = _checked_url(address)
        if not re.fullmatch(r"[\w-]+", token, re.ASCII):
            raise WorkstationError(
                "That is not a station's token. Ask the center's operator for one."
            )
        self._name = address.url
        local = is_loopback(url.host)
        self._client = httpx.Client(
            base_url=url,
            # Compressing costs more than it saves between two programs on one computer.
            headers={
                "Authorization": f"Bearer {token}",
                "Accept-Encoding": "identity" if local else "gzip",
            },
            verify=_trust(address)
            if url.scheme == "https"
            else ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT),
            timeout=_TIMEOUT,
            transport=transport,
            trust_env=not local,
        )
        self._compress = not local

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self._client.close()

    def ask(self, route: str, answer: type[T], question: BaseModel | None = None) -> T:
        body, headers = None, {}
        if question:
            body, headers = (
                question.model_dump_json().encode(),
                {"Content-Type": "application/json"},
            )
            if len(body) > protocol.MAX_BODY_BYTES:
                raise TooLargeError("It is larger than the center accepts.")
            if self._compress and len(body) > _COMPRESS_FROM:
                body, headers["Content-Encoding"] = gzip.compress(body, 3), "gzip"
        try:
            response = self._client.request(
                "POST" if question else "GET",
                protocol.PREFIX + route,
                content=body,
                headers=headers,
            )
        except httpx.RequestError as error:
            if "CERTIFICATE_VERIFY_FAILED" in str(error):
                raise WorkstationError(
                    f"The certificate of {self._name} is not trusted: {_verify_message(error)}. "
                    "If the center has one of its own, name that file when you join."
                ) from error
            why = str(error) or type(error).__name__
            raise OfflineError(f"The center at {self._name} cannot be reached ({why}).") from error
        if response.status_code != 200:
            raise self._failure(response)
        try:
            return TypeAdapter(answer).validate_json(response.content)
        except ValidationError as error:
            # A hotel's login page answers like this, too.
            raise OfflineError(f"What answers at {self._name} is not a center.") from error

    def _failure(self, response: httpx.Response) -> WorkstationError:
        status = response.status_code
        if status == 409:
            return RewoundError("The center has been restored from a backup.")
        if status == 413:
            return TooLargeError("It is larger than the center accepts.")
        if status >= 500 or status in (408, 429):
            return OfflineError(f"The center at {self._name} is not serving just now ({status}).")
        if status == 401:
            return WorkstationError(
                "The center does not accept this station's token: it is mistyped or has been "
                "revoked. Join again with a new one; your changes will wait."
            )
        if status in (404, 405) or response.is_redirect:
            return WorkstationError(
                f"There is no center at {self._name}, or it does not speak version "
                f"{protocol.VERSION} of the protocol ({status})."
            )
        return WorkstationError(f"The center refused the request ({status}): {response.text[:300]}")
