# The configuration of the Compose lab. After a change: docker compose exec corestub corestub control reload
#
# The containers have no raw sockets, so SCTP is the kernel's if the host has it, and otherwise goes over UDP.
n2: 0.0.0.0:38412
s1: 0.0.0.0:36412
api:
  address: 0.0.0.0:8080
metrics: 0.0.0.0:9095
