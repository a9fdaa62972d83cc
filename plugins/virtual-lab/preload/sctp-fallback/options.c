/* Socket options, through which libsctp also binds, connects and lists addresses. */
#include "fallback.h"

/* RFC 6458 5.3.1: a zero leaves a count as it is. */
static int set_streams(struct endpoint *endpoint, const struct sctp_initmsg *wanted, socklen_t size) {
  if (size != sizeof *wanted) return fail(EINVAL);
  if (wanted->sinit_num_ostreams) endpoint->init.sinit_num_ostreams = wanted->sinit_num_ostreams;
  if (wanted->sinit_max_instreams) endpoint->init.sinit_max_instreams = wanted->sinit_max_instreams;
  return 0;
}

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
  case SCTP_INITMSG:
    return set_streams(endpoint, value, size);
  default:
    /* Timers and heartbeats have nothing to tune here. */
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

static int tell_status(struct endpoint *endpoint, struct sctp_status *status, socklen_t *size) {
  if (*size < sizeof *status) return fail(EINVAL);
  if (endpoint->style == ONE_TO_MANY)
    endpoint = status->sstat_assoc_id ? member_find(endpoint, status->sstat_assoc_id, NULL) : NULL;
  if (!endpoint || !endpoint_has_peer(endpoint) || endpoint->stage == ENDED) return fail(EINVAL);
  *status = (struct sctp_status){
      .sstat_assoc_id = endpoint->id,
      .sstat_state = SCTP_ESTABLISHED,
      .sstat_instrms = stream_count(endpoint),
      .sstat_outstrms = stream_count(endpoint),
      .sstat_primary = {.spinfo_assoc_id = endpoint->id, .spinfo_address = endpoint->peer, .spinfo_state = SCTP_ACTIVE},
  };
  *size = sizeof *status;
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
  case SCTP_INITMSG:
    memcpy(value, &endpoint->init, *size = smaller(*size, sizeof endpoint->init));
    return 0;
  case SCTP_STATUS:
    return tell_status(endpoint, value, size);
  default:
    memset(value, 0, *size);
    return 0;
  }
}
