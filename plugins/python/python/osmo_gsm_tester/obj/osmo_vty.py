"""The error of Osmocom's telnet consoles."""

from .._bridge.errors import VtyInterfaceExn

__all__ = ['VtyInterfaceExn']
