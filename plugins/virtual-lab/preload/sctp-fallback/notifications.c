/* The news of an association's start and end (RFC 6458 6.1), for programs that have subscribed to it. */
#include "fallback.h"

/* The ends do not negotiate: TCP carries any stream, so each is granted what it asked for. */
uint16_t stream_count(const struct endpoint *association) {
  const struct sctp_initmsg *init = &(association->owner ? association->owner : association)->init;
  return smaller(init->sinit_num_ostreams, init->sinit_max_instreams);
}

static size_t deliver(struct msghdr *message, const void *event, size_t size) {
  memcpy(message->msg_iov->iov_base, event, size = smaller(size, message->msg_iov->iov_len));
  message->msg_flags = MSG_NOTIFICATION | MSG_EOR;
  return size;
}

static size_t deliver_change(const struct endpoint *association, struct msghdr *message, uint16_t state) {
  uint16_t streams = state == SCTP_COMM_UP ? stream_count(association) : 0;
  struct sctp_assoc_change event = {
      .sac_type = SCTP_ASSOC_CHANGE,
      .sac_length = sizeof event,
      .sac_state = state,
      .sac_outbound_streams = streams,
      .sac_inbound_streams = streams,
      .sac_assoc_id = association->id,
  };
  return deliver(message, &event, sizeof event);
}

/* It answers the first read, but does not make the socket readable: a program that polls gets it with the first message. */
size_t notify_start(struct endpoint *association, struct msghdr *message) {
  if (association->stage != UNANNOUNCED || !endpoint_has_peer(association)) return 0;
  association->stage = UP;
  return association->events.sctp_association_event ? deliver_change(association, message, SCTP_COMM_UP) : 0;
}

/* The next piece of news once the peer has left, or 0 when all is told. A closed TCP socket stays readable for them. */
size_t notify_end(struct endpoint *association, struct msghdr *message, bool orderly) {
  const struct sctp_event_subscribe *events = &(association->owner ? association->owner : association)->events;
  if (association->stage == ENDED || !endpoint_has_peer(association)) return 0;
  if (orderly && association->stage != SHUTTING_DOWN && events->sctp_shutdown_event) {
    association->stage = SHUTTING_DOWN;
    struct sctp_shutdown_event event = {.sse_type = SCTP_SHUTDOWN_EVENT, .sse_length = sizeof event, .sse_assoc_id = association->id};
    return deliver(message, &event, sizeof event);
  }
  association->stage = ENDED;
  if (!events->sctp_association_event) return 0;
  return deliver_change(association, message, orderly ? SCTP_SHUTDOWN_COMP : SCTP_COMM_LOST);
}
