/* Socket options, through which libsctp also binds, connects and lists addresses. */
#include "fallback.h"

static size_t smaller(size_t a, size_t b) { return a < b ? a : b; }

REPLACEMENT int setsockopt(int fd, int level, int name, const void *value, socklen_t size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (!endpoint || level != IPPROTO_SCTP) return REAL(setsockopt)(carrier_of(fd), level, name, value, size);
  switch (name) {
  case SCTP_SOCKOPT_BINDX_ADD:
    return bind(fd, (const struct sockaddr *)value, size);
  case SCTP_SOCKOPT_CONNECTX:
  case SCTP_SOCKOPT_CONNECTX_OLD:
    return connect(fd, (const struct sockaddr *)value, size);
  case SCTP_EVENTS:
    memcpy(&endpoint->events, value, smaller(size, sizeof endpoint->events));
    return 0;
  default:
    /* Timers, heartbeats and stream counts have nothing to tune here. */
    return 0;
  }
}

static int list_address(struct endpoint *endpoint, bool local, struct sctp_getaddrs *list, socklen_t *size) {
  struct sockaddr_storage address;
  socklen_t length = sizeof address;
  if (*size < sizeof *list + sizeof(struct sockaddr_in6)) return fail(ENOMEM);
  if (!local && endpoint->style == ONE_TO_MANY && !(endpoint = member_find(endpoint, list->assoc_id, NULL)))
    return fail(EINVAL);
  if ((local ? getsockname : getpeername)(endpoint->carrier, (struct sockaddr *)&address, &length) < 0) return -1;
  list->addr_num = 1;
  memcpy(list->addrs, &address, length);
  /* As Linux does, which counts the header for the peer's addresses only. */
  *size = length + (local ? 0 : sizeof *list);
  return 0;
}

static int answer(int number, void *value, socklen_t *size) {
  memcpy(value, &number, *size = smaller(*size, sizeof number));
  return 0;
}

REPLACEMENT int getsockopt(int fd, int level, int name, void *value, socklen_t *size) {
  struct endpoint *endpoint = endpoint_of(fd);
  if (endpoint && level == SOL_SOCKET && name == SO_PROTOCOL) return answer(IPPROTO_SCTP, value, size);
  if (endpoint && level == SOL_SOCKET && name == SO_TYPE)
    return answer(endpoint->style == ONE_TO_MANY ? SOCK_SEQPACKET : SOCK_STREAM, value, size);
  if (!endpoint || level != IPPROTO_SCTP) return REAL(getsockopt)(carrier_of(fd), level, name, value, size);
  switch (name) {
  case SCTP_SOCKOPT_CONNECTX3:
    /* libsctp then tries SCTP_SOCKOPT_CONNECTX. */
    return fail(ENOPROTOOPT);
  case SCTP_GET_LOCAL_ADDRS:
  case SCTP_GET_PEER_ADDRS:
    return list_address(endpoint, name == SCTP_GET_LOCAL_ADDRS, value, size);
  case SCTP_EVENTS:
    /* libosmo-netif learns the size of the structure from this call, and drops the link if it fails. */
    memcpy(value, &endpoint->events, *size = smaller(*size, sizeof endpoint->events));
    return 0;
  default:
    memset(value, 0, *size);
    return 0;
  }
}
