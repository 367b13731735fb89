/* Lets a base station or a core that wants kernel SCTP run at native speed on a host that has none.
 * Its SCTP socket becomes a UDP socket; each message is one datagram behind a 6-byte header
 * (PPID, stream). sctp-relay, run by with-sctp, turns the datagrams back into real SCTP.
 *
 *   cc -shared -fPIC -o sctp-preload.so sctp-preload.c && LD_PRELOAD=$PWD/sctp-preload.so PROGRAM
 *
 * As a server it serves one peer, the last that it heard from. It needs the headers of libsctp-dev.
 */
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <netinet/sctp.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

struct __attribute__((packed)) header { uint32_t ppid; uint16_t stream; };

static int stand_in = -1;
static struct sockaddr_storage peer;
static socklen_t peer_size;

int socket(int domain, int type, int protocol) {
  if (protocol == IPPROTO_SCTP) return stand_in = syscall(SYS_socket, domain, SOCK_DGRAM | (type & (SOCK_NONBLOCK | SOCK_CLOEXEC)), 0);
  return syscall(SYS_socket, domain, type, protocol);
}

int listen(int fd, int backlog) { return fd == stand_in ? 0 : syscall(SYS_listen, fd, backlog); }

int setsockopt(int fd, int level, int name, const void *value, socklen_t size) {
  return level == IPPROTO_SCTP ? 0 : syscall(SYS_setsockopt, fd, level, name, value, size);
}

int getsockopt(int fd, int level, int name, void *value, socklen_t *size) {
  return level == IPPROTO_SCTP ? 0 : syscall(SYS_getsockopt, fd, level, name, value, size);
}

int sctp_sendmsg(int fd, const void *data, size_t size, struct sockaddr *to, socklen_t to_size,
                 uint32_t ppid, uint32_t flags, uint16_t stream, uint32_t ttl, uint32_t context) {
  struct header header = {ppid, htons(stream)};
  struct iovec parts[] = {{&header, sizeof header}, {(void *)data, size}};
  struct msghdr message = {.msg_name = to, .msg_namelen = to_size, .msg_iov = parts, .msg_iovlen = 2};
  return sendmsg(fd, &message, 0) < 0 ? -1 : (int)size;
}

int sctp_send(int fd, const void *data, size_t size, const struct sctp_sndrcvinfo *info, int flags) {
  return sctp_sendmsg(fd, data, size, (struct sockaddr *)&peer, peer_size, info->sinfo_ppid, 0, info->sinfo_stream, 0, 0);
}

int sctp_recvmsg(int fd, void *data, size_t size, struct sockaddr *from, socklen_t *from_size,
                 struct sctp_sndrcvinfo *info, int *flags) {
  struct header header;
  struct iovec parts[] = {{&header, sizeof header}, {data, size}};
  struct msghdr message = {.msg_name = from, .msg_namelen = from_size ? *from_size : 0, .msg_iov = parts, .msg_iovlen = 2};
  ssize_t received = recvmsg(fd, &message, 0);
  if (received < (ssize_t)sizeof header) return -1;
  if (from) memcpy(&peer, from, peer_size = message.msg_namelen);
  if (info) *info = (struct sctp_sndrcvinfo){.sinfo_ppid = header.ppid, .sinfo_stream = ntohs(header.stream)};
  if (flags) *flags = MSG_EOR;
  return received - sizeof header;
}
