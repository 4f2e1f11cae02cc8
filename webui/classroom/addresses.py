"""The address at which other machines can reach this sandbox, if there is one."""

from ipaddress import ip_address
from typing import NamedTuple

import ifaddr
from django.conf import settings
from django.http import HttpRequest
from django.http.request import split_domain_port


class ServerAddresses(NamedTuple):
    """The origins at which this server can be reached."""

    origins: list[str]  # the likeliest first
    # Why no other machine can use them: "loopback" if the server is local only, or "offline".
    obstacle: str = ""

    def link(self, path: str) -> str:
        return self.origins[0] + path


def server_addresses(request: HttpRequest) -> ServerAddresses:
    """The origins to put in links that are meant for other machines."""
    if settings.PUBLIC_URL:
        return ServerAddresses([settings.PUBLIC_URL])
    host, port = split_domain_port(request.get_host())
    own = [f"{request.scheme}://{request.get_host()}"]
    if not _is_own_machine(host):
        return ServerAddresses(own)
    listening = settings.LISTEN_HOST
    if listening in ("0.0.0.0", "::"):
        hosts = network_addresses()
    elif _is_own_machine(listening):
        return ServerAddresses(own, "loopback")
    else:
        hosts = [f"[{listening}]" if ":" in listening else listening]
    origins = [f"{request.scheme}://{each}{port and f':{port}'}" for each in hosts]
    return ServerAddresses(origins) if origins else ServerAddresses(own, "offline")


def network_addresses() -> list[str]:
    """This machine's IPv4 addresses. Containers mostly take 172.x, so those come last."""
    found = {
        ip_address(each.ip)
        for adapter in ifaddr.get_adapters()
        for each in adapter.ips
        if isinstance(each.ip, str)
    }
    usable = (str(each) for each in found if not (each.is_loopback or each.is_link_local))
    return sorted(usable, key=lambda address: (address.startswith("172."), address))


def _is_own_machine(host: str) -> bool:
    """Whether a link with this host leads whoever follows it back to their own machine."""
    try:
        address = ip_address(host.strip("[]"))
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return address.is_loopback or address.is_unspecified
