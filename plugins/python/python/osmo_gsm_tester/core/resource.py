"""The names of resource classes, and the error for one that is used up."""

from .._bridge.errors import NoResourceExn

__all__ = ['NoResourceExn', 'R_ARFCN', 'R_BTS', 'R_ENB', 'R_IP_ADDRESS', 'R_MODEM', 'R_RUN_NODE']

R_ARFCN = 'arfcn'
R_BTS = 'bts'
R_ENB = 'enb'
R_IP_ADDRESS = 'ip_address'
R_MODEM = 'modem'
R_RUN_NODE = 'run_node'
