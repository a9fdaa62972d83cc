/*
 * Repeats each message as the SCTP packet that a kernel would have sent, so that the capture filter "sctp" catches it
 * and Wireshark decodes it. Nobody receives these packets. They need IPv4 and CAP_NET_RAW, which root has in its own
 * namespace; without either, messages are still delivered.
 */
#include "fallback.h"

#include <endian.h>
#include <linux/filter.h>

#define NOT_OPEN -1
#define NOT_PERMITTED -2
#define MAX_CHUNK_PAYLOAD 32768

/* RFC 9260 3.1 and 3.3.1: the common header and one DATA chunk. */
struct packet {
  uint16_t source_port, destination_port;
  uint32_t verification_tag, checksum;
  uint8_t type, flags;
  uint16_t length;
  uint32_t tsn;
  uint16_t stream, sequence;
  uint32_t ppid;
};
enum { CHUNK_HEADER = 16, LAST_FRAGMENT = 1, FIRST_FRAGMENT = 2 };

/* RFC 9260 appendix A. */
static uint32_t crc32c(const struct iovec *parts, size_t count) {
  uint32_t crc = ~0u;
  for (const struct iovec *part = parts; part < parts + count; part++)
    for (size_t i = 0; i < part->iov_len; i++) {
      crc ^= ((const uint8_t *)part->iov_base)[i];
      for (int bit = 0; bit < 8; bit++) crc = crc >> 1 ^ (crc & 1 ? 0x82f63b78 : 0);
    }
  return ~crc;
}

/* While a raw socket for SCTP is open, the kernel does not answer the packets with "protocol unreachable". */
static int open_raw(void) {
  int fd = REAL(socket)(AF_INET, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, IPPROTO_SCTP);
  if (fd < 0) return NOT_PERMITTED;
  struct sock_fprog drop_all = {1, &(struct sock_filter)BPF_STMT(BPF_RET | BPF_K, 0)};
  REAL(setsockopt)(fd, SOL_SOCKET, SO_ATTACH_FILTER, &drop_all, sizeof drop_all);
  return fd;
}

static void emit(int fd, struct in_addr source, struct sockaddr_in *destination, struct iovec *parts, size_t count) {
  union {
    struct cmsghdr header;
    char space[CMSG_SPACE(sizeof(struct in_pktinfo))];
  } control = {.header = {.cmsg_len = CMSG_LEN(sizeof(struct in_pktinfo)), .cmsg_level = IPPROTO_IP, .cmsg_type = IP_PKTINFO}};
  memcpy(CMSG_DATA(&control.header), &(struct in_pktinfo){.ipi_spec_dst = source}, sizeof(struct in_pktinfo));
  struct msghdr message = {destination, sizeof *destination, parts, count, &control, sizeof control, 0};
  REAL(sendmsg)(fd, &message, 0);
}

void mirror(struct endpoint *association, const struct frame *frame, const void *payload) {
  struct sockaddr_storage here, there;
  struct sockaddr_in source, destination;
  if (association->mirror == NOT_OPEN) association->mirror = open_raw();
  if (association->mirror == NOT_PERMITTED ||
      getsockname(association->fd, (struct sockaddr *)&here, &(socklen_t){sizeof here}) < 0 ||
      getpeername(association->fd, (struct sockaddr *)&there, &(socklen_t){sizeof there}) < 0 ||
      !address_ipv4((struct sockaddr *)&here, &source) || !address_ipv4((struct sockaddr *)&there, &destination))
    return;

  size_t length = ntohl(frame->length);
  uint16_t sequence = association->sequence[ntohs(frame->stream) % MIRRORED_STREAMS]++;
  for (size_t at = 0; at < length; at += MAX_CHUNK_PAYLOAD) {
    size_t size = length - at < MAX_CHUNK_PAYLOAD ? length - at : MAX_CHUNK_PAYLOAD;
    struct packet packet = {
        .source_port = source.sin_port,
        .destination_port = destination.sin_port,
        /* Wireshark would take a new association with an old tag for a retransmission, and not decode it. */
        .verification_tag = htonl((uint32_t)getpid() << 10 ^ association->id),
        .flags = (at == 0 ? FIRST_FRAGMENT : 0) | (at + size == length ? LAST_FRAGMENT : 0),
        .length = htons(CHUNK_HEADER + size),
        .tsn = htonl(association->tsn++),
        .stream = frame->stream,
        .sequence = htons(sequence),
        .ppid = frame->ppid,
    };
    struct iovec parts[] = {{&packet, sizeof packet}, {(char *)payload + at, size}, {(char[3]){0}, -size & 3}};
    packet.checksum = htole32(crc32c(parts, 3));
    emit(association->mirror, source.sin_addr, &destination, parts, 3);
  }
}
