/* SCTP takes lists of addresses of both families. TCP takes one, of the socket's family. */
#include "fallback.h"

/* Whether the address is an IPv4 one, plain or mapped. */
bool address_ipv4(const struct sockaddr *address, struct sockaddr_in *ipv4) {
  if (address->sa_family == AF_INET) {
    memcpy(ipv4, address, sizeof *ipv4);
    return true;
  }
  const struct sockaddr_in6 *ipv6 = (const void *)address;
  if (address->sa_family != AF_INET6 || !IN6_IS_ADDR_V4MAPPED(&ipv6->sin6_addr)) return false;
  *ipv4 = (struct sockaddr_in){AF_INET, ipv6->sin6_port, {ipv6->sin6_addr.s6_addr32[3]}, {0}};
  return true;
}

static socklen_t in_family(int family, const struct sockaddr_in *ipv4, struct sockaddr_storage *result) {
  if (family == AF_INET) {
    memcpy(result, ipv4, sizeof *ipv4);
    return sizeof *ipv4;
  }
  struct sockaddr_in6 mapped = {.sin6_family = AF_INET6, .sin6_port = ipv4->sin_port};
  if (ipv4->sin_addr.s_addr != INADDR_ANY) {
    mapped.sin6_addr.s6_addr16[5] = 0xffff;
    mapped.sin6_addr.s6_addr32[3] = ipv4->sin_addr.s_addr;
  }
  memcpy(result, &mapped, sizeof mapped);
  return sizeof mapped;
}

/* Picks the first IPv4 address of a packed list, so that both ends agree, or else its first. Returns 0 for none. */
socklen_t address_choose(int family, const void *packed, size_t size, struct sockaddr_storage *chosen) {
  socklen_t chosen_size = 0;
  for (size_t at = 0; at + sizeof(struct sockaddr_in) <= size;) {
    const struct sockaddr *address = (const void *)((const char *)packed + at);
    if (address->sa_family == AF_INET) return in_family(family, (const void *)address, chosen);
    at += sizeof(struct sockaddr_in6);
    if (address->sa_family != AF_INET6 || at > size) break;
    if (!chosen_size) memcpy(chosen, address, chosen_size = sizeof(struct sockaddr_in6));
  }
  return chosen_size;
}
